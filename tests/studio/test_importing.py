import threading
from datetime import datetime

import pytest
from PySide6.QtCore import QPoint, Qt

from studio.inspecting import (
    accept,
    answer,
    choose,
    drop_file,
    idle,
    import_dialog,
    import_file,
    lines_of,
)
from windwright.records import readers

CURVE = "Wind speed (m/s),Power\n3,0\n11,2400\n20,2400\n"


@pytest.fixture
def file(tmp_path):
    def write(name, text):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write


def hourly(heading, cells, day="2024-06-{:02}", days=4):
    times = (f"{day.format(1 + hour // 24)} {hour % 24:02}:00" for hour in range(24 * days))
    return "\n".join([heading, *(f"{time},{cells(hour)}" for hour, time in enumerate(times))])


def test_a_fields_file_is_read_off_the_windows_thread_and_is_one_undo_step(
    village, file, monkeypatch
):
    threads, read = [], readers.read_series

    def watched(*given):
        threads.append(threading.current_thread())
        return read(*given)

    monkeypatch.setattr(readers, "read_series", watched)
    before, meter = village.design, file("meter.csv", "load (kW)\n" + "4\n6\n" * 4380)
    village.click("village")
    village.will_answer(meter)
    choose(village.field("demand").editor, "From a file")
    dialog = import_dialog(village)
    assert "43,800 kWh" in dialog.review.figures.text()
    accept(village, dialog)
    assert threads
    assert threading.main_thread() not in threads
    meter.unlink()
    assert village.wait()["village.demand"] == pytest.approx(5 * 8760)
    assert "mean 5 kW" in village.field("demand").editor.summary.text()
    village.command("Undo")
    assert village.design == before


def test_the_column_unit_height_and_zone_that_were_found_can_be_changed(user, file):
    heading = "Time (UTC),Wind speed 10m (m/s),Wind speed 50m (m/s)"
    text = hourly(heading, lambda hour: f"{4 + hour % 2 * 2},{8 + hour % 2 * 2}")
    dialog = import_file(user, file("mast.csv", text))
    fields = dialog.form.fields
    found = [fields[name].entry.placeholderText() for name in ("unit", "height", "time_zone")]
    assert found == ["m/s", "50", "UTC+0"]
    assert dialog.review.plot.strips[0].values[0].mean() == pytest.approx(9)
    user.pick(fields["column"].box, "Wind speed 10m")
    user.pick(fields["unit"].box, "knots")
    user.type(fields["height"].entry, "12")
    user.type(fields["time_zone"].entry, "Atlantis")
    assert "is not a time zone" in idle(user, dialog).question.text.text()
    assert not dialog.accepter.isEnabled()
    user.type(fields["time_zone"].entry, "UTC+1")
    user.type(fields["utc_offset"].entry, "3")
    accept(user, idle(user, dialog))
    record = user.design.records["mast"]
    assert record.columns["wind_speed"].mean() == pytest.approx(5 * 1852 / 3600)
    assert (record.facts["wind_height"], record.start) == (12, datetime(2024, 6, 1, 2))


def test_the_order_of_a_date_is_asked_beside_the_files_own_lines(user, file):
    text = hourly("Time,Load (kW)", lambda hour: 3 + hour % 5, "{:02}/02/2024", days=1)
    dialog = import_file(user, file("meter.csv", text))
    assert not dialog.accepter.isEnabled()
    assert dialog.text.isVisible()
    assert dialog.text.toPlainText().strip() == text
    answer(user, dialog, "Month first")
    assert dialog.review.isVisible()
    accept(user, dialog)
    assert user.design.records["meter"].start == datetime(2024, 1, 2)


def test_faults_are_listed_and_marked_and_long_gaps_wait_for_a_choice(user, file):
    def speed(hour):
        return "" if 40 <= hour < 50 else 400 if hour == 70 else 4 + hour % 3

    dialog = import_file(user, file("mast.csv", hourly("Time,Wind speed (m/s)", speed)))
    report = " ".join(lines_of(dialog.review.quality))
    assert "10 h from 2024-06-02 16:00" in report
    assert "2024-06-03 22:00" in report
    assert {"Missing", "Impossible"} <= {key.label for key in dialog.review.plot.legend.keys}
    assumed = " ".join(lines_of(dialog.review.assumptions))
    assert "measured at 10 m" in assumed
    assert "less than a year" in assumed
    assert not dialog.accepter.isEnabled()
    answer(user, dialog, "Fill with zeros")
    accept(user, dialog)
    assert not user.design.records["mast"].columns["wind_speed"][40:50].any()


def test_a_curve_dropped_on_a_turbine_replaces_what_described_it(village, file):
    dialog = drop_file(village, file("curve.csv", CURVE), "turbine")
    assert dialog.target.currentText() == "turbine: power curve"
    answer(village, dialog, "W")
    assert dialog.form.fields["column"].entry.placeholderText() == "Power"
    accept(village, dialog)
    assert village.design.get("turbine.power_curve") == [[3, 0], [11, 2.4], [20, 2.4]]
    assert village.wait()
    assert not village.simulation.problems
    assert village.canvas.drawing.nodes["turbine"].face.size == "2.4 kW"


def test_another_series_takes_its_fields_unit_and_unused_data_can_be_removed(user, file):
    user.drop("water_demand", 0, 0)
    text = hourly("Time,Flow (L/s)", lambda hour: 1 + hour % 2 * 2)
    accept(user, drop_file(user, file("flow.csv", text), "water_demand"))
    assert user.design.records["flow"].columns["value"].mean() == pytest.approx(2 * 3.6)
    choose(user.field("demand").editor, "Number or formula")
    assert user.design.get("water_demand.demand") == pytest.approx(7.2)
    user.click(QPoint(5, 5))
    user.window.inspector.page.data.removers["flow"].click()
    assert not user.design.records


def test_a_bad_file_is_explained_and_changes_nothing(user, file):
    dialog = import_file(user, file("report.csv", "%PDF-1.7"))
    assert "a PDF document" in dialog.question.text.text()
    assert not dialog.accepter.isEnabled()
    user.qtbot.keyClick(dialog, Qt.Key.Key_Escape)
    assert not user.document.modified


def test_the_pickers_of_the_weather_and_of_a_curve_outlast_a_change_of_design(village, file):
    village.command("Site")
    village.will_answer(file("mast.csv", hourly("Time,Wind speed (m/s)", lambda hour: hour % 9)))
    village.pick(village.field("weather").editor.box, "From a file")
    accept(village, import_dialog(village))
    assert village.field("weather").editor.box.currentText() == "mast (imported)"

    village.click("turbine")
    village.will_answer(file("curve.csv", CURVE.replace("Power", "Power (W)")))
    village.field("power_curve").editor.picker.click()
    dialog = import_dialog(village)
    assert dialog.target.currentText() == "turbine: power curve"
    village.command("Delete")
    assert idle(village, dialog).target.currentText() == "A new wind turbine"
    accept(village, dialog)
    assert village.design.get("wind_turbine.power_curve")[-1] == [20, 2.4]
