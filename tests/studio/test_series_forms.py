import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

import windwright
from studio.inspecting import choose, lines_of, type_on
from windwright.records.series import FORMS
from windwright.records.stored import StoredForm
from windwright.records.synthetic.sun import usual_sun

CONTROL = Qt.KeyboardModifier.ControlModifier


def test_every_form_can_be_chosen_and_is_sound_at_sand_point(village):
    village.command("Live")
    village.drop("grid", 0, -120)
    chosen = set()
    for owner, name in (
        ("village", "demand"),
        ("grid", "buy_price"),
        *(("site", name) for name in ("wind_speed", "temperature", "ghi")),
    ):
        village.click("village" if owner == "site" else owner)
        village.window.inspector.show_parameter(owner, name)
        editor = village.field(name).editor
        for starter in editor.starters():
            choose(editor, starter.label)
            chosen.add(editor.form.schema)
            found = windwright.check(village.design)
            assert not [each for each in found if each.component != "grid"], starter.label
    assert chosen == {form for form in FORMS if not issubclass(form, StoredForm)}


@pytest.mark.parametrize("latitude", [-90, -35, 0, 70])
def test_the_usual_sun_is_possible_anywhere(latitude):
    site = {"latitude": latitude, "ghi": {"monthly_sun": usual_sun(latitude)}}
    assert not windwright.check(windwright.Design(site=site))


def test_the_offered_sun_follows_the_latitude_until_it_is_typed(user):
    user.command("Site")
    user.window.inspector.page.links["Sun"].click()
    editor = user.field("ghi").editor
    type_on(user, -35)
    means = user.design.get("site.ghi.monthly_sun")
    # Half of the 43.3 MJ/m² that reach the atmosphere at 35° south on a January day.
    assert means[0] == pytest.approx(43.3 / 3.6 / 2, abs=0.1)
    assert means[6] < 3
    assert "examples" in editor.summary.text()
    user.type(editor.form.fields["monthly_sun"].editor.cells[0], "7")
    user.type(editor.latitude.editor.entry, "-34")
    assert user.design.get("site.ghi.monthly_sun") == [7, *means[1:]]


def test_months_take_a_paste_and_show_a_mistake_beside_them(user):
    user.command("Site")
    user.window.inspector.page.links["Monthly wind"].click()
    field = user.field("wind_speed").editor.form.fields["monthly_means"]
    lines = (f"Month {month}\t{month},5" for month in range(1, 13))
    QGuiApplication.clipboard().setText("\n".join(["Month\tWind", *lines]))
    user.press(Qt.Key.Key_V, CONTROL)
    means = [month + 0.5 for month in range(1, 13)]
    assert user.design.get("site.wind_speed.monthly_means") == means
    assert list(field.editor.preview.lines[0][1][::2]) == means
    user.type(field.editor.cells[2], "45")
    assert "Value 3 must be at most 30 m/s" in field.remark.text()
    assert not user.field("wind_speed").remark.isVisible()
    QGuiApplication.clipboard().setText("1\n" * 13)
    field.editor.paster.click()
    assert "13 values" in user.message


@pytest.mark.parametrize("means", [[float("nan")] * 12, [1e-320] * 12, "calm", [[1, 2], "x"]])
def test_wrong_months_from_a_file_are_shown_without_harm(user, means):
    user.document.open(windwright.Design(site={"wind_speed": {"monthly_means": means}}))
    user.command("Site")
    assert not user.window.inspector.grab().isNull()
    assert user.design.get("site.wind_speed.monthly_means") is means


def test_tab_goes_through_a_form_as_it_stands(user):
    user.command("Site")
    user.window.inspector.page.links["Monthly wind"].click()
    user.lay_out()
    fields = user.field("wind_speed").editor.form.fields
    fields["weibull_mean"].editor.open()
    user.press(Qt.Key.Key_Tab)
    assert fields["monthly_means"].editor.cells[0].hasFocus()
    fields["weibull_mean"].editor.open()
    user.press(Qt.Key.Key_Backtab)
    assert user.field("wind_speed").editor.chooser.hasFocus()


def test_a_load_shape_is_changed_hour_by_hour(village):
    village.click("village")
    fields = village.field("demand").editor.form.fields
    village.type(fields["mean"].editor.entry, "10")
    fields["daily"].editor.opener.click()
    type_on(village, 70, 60)
    daily = village.design.get("village.demand.daily")
    assert (daily[:3], len(daily)) == ([70, 60, 48], 24)
    fields["weekly"].editor.opener.click()
    type_on(village, 2)
    assert village.design.get("village.demand.weekly")[:2] == [2, 1]
    assert village.wait()["village.demand"] == pytest.approx(87_600, rel=2e-3)


def test_appliances_are_pasted_and_removed(village):
    village.click("village")
    choose(village.field("demand").editor, "Appliances")
    rows = village.field("demand").editor.form.fields["appliances"].editor
    QGuiApplication.clipboard().setText("What\tW\tCount\th\nLamp\t9\t100\t5\nMill\t3 kW\t1\t2")
    rows.paster.click()
    assert lines_of(rows.list) == ["Lamp: 100 × 9 W, 5 h", "Mill: 3 kW, 2 h"]
    assert village.wait()["village.demand"] == pytest.approx((4.5 + 6) * 365)
    rows.list.setCurrentRow(1)
    rows.remover.click()
    assert village.wait()["village.demand"] == pytest.approx(4.5 * 365)
