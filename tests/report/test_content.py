"""What a report says of small designs whose answers are known."""

import re

import pytest

import windwright
from designs import design, load, source
from reports import AWKWARD, PNG, Page, as_shown, awkward, cabin, example, number


@pytest.fixture
def page_of(tmp_path):
    def write(made, *result, **options):
        windwright.write_report(tmp_path / "r.html", made, *result, **options)
        return Page(tmp_path / "r.html")

    return write


def chapters(page):
    return [text.split(maxsplit=1)[1] for text in page.of("h2") if text != "Contents"]


def test_the_first_page_tells_it_in_words(page_of):
    words = " ".join(page_of(cabin()).of("p"))
    assert "supplies 58.3% of the 12 kWh of energy" in words  # 7 of 12.
    assert "falls short for 3 h in all, and for at most 3 h at a stretch" in words
    assert "costs $1,000 to build, and $50.00 to run" in words
    assert "it costs $1,500 in today's money, which is like $150 a year" in words
    assert "From 1 January 2025 at 02:00, cabin is short for 3 h and goes without 5 kWh" in words


def test_the_balance_closes_on_the_known_flows(page_of):
    rows = {row[0]: row[1:3] for row in page_of(cabin()).tables["Energy balance"]}
    assert rows["wind"] == ["9", "–"]
    assert rows["cabin"] == ["–", "7"]
    assert rows["Spilled"] == ["–", "2"]


def test_sections_follow_the_design(page_of):
    bare = design(4, "wind > lamp", wind=source(2), lamp=load(1))
    wanted = ["Components", "Energy balance", "Reliability", "Assumptions and warnings"]
    assert chapters(page_of(bare)) == wanted
    assert chapters(page_of(windwright.Design())) == ["Assumptions and warnings"]


def test_the_user_chooses_sections_and_they_keep_their_order(page_of):
    page = page_of(cabin(), sections=["costs", "storage"])
    assert page.of("h2") == ["Contents", "1  Storage", "2  Costs and cash flow"]
    assert not page.of("dt")


def test_a_mixed_design_shows_energy_and_water(page_of):
    made = windwright.load("example:ranch-water")
    made.add("home", "electric_load", demand=0.05, carrier="dc")
    made.connect("panels", "home")
    result = windwright.simulate(made)
    page = page_of(made, result)
    tiles = dict(zip(page.of("dt"), page.of("dd"), strict=True))
    assert as_shown(tiles["Cost of energy"], result.costs["per_kwh"])
    assert as_shown(tiles["Cost of water"], result.costs["per_m3"])
    assert {"Energy by month", "Water by month"} <= page.tables.keys()


def test_us_units(page_of):
    page = page_of(*example("ranch-water"), units="us")
    assert page.pairs("tank (Tank or pond)")["Capacity"] == "10,567 gal"  # 40 m³.
    heads, *_, total = page.tables["Water by month"]
    litres = 250 * sum(
        a * days
        for a, days in zip(
            [32, 33, 37, 43, 51, 60, 64, 62, 53, 43, 36, 32],
            [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31],
            strict=True,
        )
    )
    assert as_shown(total[heads.index("Demand (gal)")], litres / 3.785411784)
    assert not [text for text in page.of("td", "th", "dd", "text") if re.search("m³|m/s", text)]


def test_assumptions_give_the_origin_the_seed_the_version_and_the_warnings(page_of):
    made = windwright.load("example:island-village")
    made.run = {"duration": "3 d", "seed": 1234567}
    made.add("spare", "battery")
    page = page_of(made)
    run, battery = page.pairs("The run"), page.pairs("battery (Battery)")
    assert (run["Random seed"], run["Windwright version"]) == ("1234567", windwright.__version__)
    assert "spare: is not wired to anything." in page.of("li")
    assert any("Sand Point" in each and "703165TY.csv" in each for each in page.of("li"))
    assert (battery["Capital cost"], battery["Initial fill *"]) == ("$105,000", "50.0%")
    assert "Capital cost = 350 * capacity" in page.of("p")


@pytest.mark.parametrize(
    ("terms", "words"),
    [({"fixed_charge_rate": 0.18}, "charged at 18.0%"), ({"loan_rate": 0.1}, "borrowed at 10.0%")],
)
def test_costs_say_how_the_capital_is_paid(page_of, terms, words):
    made = cabin()
    made.economics = terms
    assert words in " ".join(page_of(made).of("p"))


def test_a_baseline(page_of):
    dearer = cabin()
    dearer.set("wind.om_cost", 150)
    page = page_of(cabin(), baseline=("Today", windwright.simulate(dearer)))
    assert "Against Today" in page.of("h3")
    assert number(page.pairs("Is it worth it?")["Net present value"]) == 1000  # 100 for 10 years.


def test_a_study_is_shown_with_its_findings_charts_and_rows(page_of):
    made = cabin()
    made.studies["size"] = {"kind": "sweep", "vary": {"bank.capacity": [0, 1, 3]}}
    study = windwright.run_study(made, "size", workers=1)
    page = page_of(made, studies=[study])
    heads, *rows = page.tables["size: Designs"]
    assert [row[heads.index("Demand met")] for row in rows] == ["50.0%", "58.3%", "75.0%"]
    assert set(study.findings) <= set(page.of("li"))
    assert any(caption.startswith("size: ") for caption in page.of("figcaption"))


@pytest.mark.parametrize(
    "study",
    [
        {"kind": "sensitivity"},
        {"kind": "monte_carlo", "draws": 12, "load_variation": 0.2},
        {"kind": "sweep", "vary": {"bank.capacity": [1, 2], "wind.om_cost": list(range(8))}},
        {"kind": "sweep", "vary": {"bank.enabled": [True, False]}},
    ],
)
def test_every_sort_of_chart_is_drawn_within_its_frame(page_of, tmp_path, study):
    made = cabin()
    made.studies["s"] = study
    page = page_of(made, studies=[windwright.run_study(made, "s", workers=1)], sections=["studies"])
    assert page.of("figcaption")
    across = re.findall(r' x="([^"]*)"', (tmp_path / "r.html").read_text(encoding="utf-8"))
    assert all(0 <= float(x) <= 680 for x in across)


def test_names_stay_text(page_of):
    page = page_of(awkward())
    assert not {"script", "b", "i"} & set(page.tags)
    assert set(AWKWARD) <= set(page.of("td")) & set(page.of("text"))
    assert page.of("h1") == [awkward().title]


def test_a_logo_travels_inside_the_page(page_of, tmp_path):
    (tmp_path / "logo.png").write_bytes(PNG)
    addresses = page_of(cabin(), logo=tmp_path / "logo.png").addresses
    assert [each[:22] for each in addresses if each[0] != "#"] == ["data:image/png;base64,"]


def test_a_result_that_kept_no_series_still_has_its_totals(page_of):
    page = page_of(cabin(), windwright.simulate(cabin(), keep=()))
    assert page.tables["How each load is served"][1][:3] == ["cabin", "12", "5"]
