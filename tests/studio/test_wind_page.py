import math

import pytest

from studio.inspecting import accept, catalogue, idle, import_file, type_on


def figures(page):
    return {name.text: value.number for name, value in page.figures.rows}


def legends(user, page, view):
    page.buttons[view].click()
    return [key.label for plot in idle(user, page).plots[view] for key in plot.legend.keys]


def test_the_page_shows_what_a_mast_measured(user, tmp_path):
    day = [2] * 6 + [10] * 18  # Six hours of lull, and a mean of 8 m/s.
    rows = (f"{speed / 2},{speed},270" for speed in day * 365)
    heading = "Wind speed 10m (m/s),Wind speed 40m (m/s),Wind direction (deg)"
    (tmp_path / "mast.csv").write_text("\n".join([heading, *rows]))
    accept(user, import_file(user, tmp_path / "mast.csv"))
    page = idle(user, user.window.results.turn_to("Wind"))
    shown = figures(page)
    assert shown["Mean at 40 m"] == 8
    assert shown["Shear exponent"] == pytest.approx(math.log(2) / math.log(4))
    assert (shown["Time under 3 m/s"], shown["Longest lull"]) == (0.25, 6)
    for view, wanted in {
        "Speeds": ("Weibull, error", "Rayleigh, error", "Duration curve"),
        "Months and hours": ("Monthly mean", "Average day"),
        "Days": ("Daily mean",),
        "Rose": ("over 15 m/s", "Energy"),
        "Shear": ("exponent 0.5",),
        "Lulls": ("365 lulls under 3 m/s", "Power law"),
    }.items():
        found = " ".join(legends(user, page, view))
        assert all(each in found for each in wanted), found
    user.type(page.lull_entry, "1")
    assert "no lulls" in idle(user, page).plots["Lulls"][0].notice.text()
    user.type(page.height_entry, "tall")
    assert "not a number" in page.notice.text()


def test_an_empty_site_offers_monthly_means_and_then_yields(user):
    user.drop("wind_turbine", 0, 0)
    page = idle(user, user.window.results.turn_to("Wind"))
    assert "no wind yet" in page.notice.text()
    page.remedies[-1].click()
    type_on(user, 9)
    assert idle(user, page).found.wind.monthly_means[0] == pytest.approx(9, rel=0.01)
    page.buttons["Yield"].click()
    name, *_, energy, factor = idle(user, page).yields.rows[0]
    assert name.text == "wind_turbine"
    assert energy.number == pytest.approx(user.wait()["wind_turbine.produced"])
    assert factor.number == pytest.approx(energy.number / 8760 / 100)
    assert len(page.yields.rows) > 30


def test_a_model_from_the_catalogue_leaves_nothing_idle(village):
    before = village.design
    village.click("turbine")
    chooser = catalogue(village)
    village.type(chooser.search, "no such maker", enter=False)
    assert not chooser.accepter.isEnabled()
    village.type(chooser.search, "vestas v47", enter=False)
    village.type(chooser.hub_height, "50", enter=False)
    assert "NREL" in idle(village, chooser).source.text()
    accept(village, chooser)
    assert village.wait()
    assert not village.simulation.problems
    assert village.design.get("turbine.hub_height") == 50
    assert village.canvas.drawing.nodes["turbine"].face.size == "660 kW"
    village.field("model").editor.clearer.click()
    assert village.design.get("turbine.rated_power") == 660
    village.command("Undo")
    village.command("Undo")
    assert village.design == before
