"""Every example in every format that needs no Qt, read back and compared with its run."""

from datetime import datetime
from xml.etree import ElementTree

import numpy as np
import pytest

import windwright
from reports import Page, as_shown, csv_rows, example, main_totals, sheets, table_in

pytestmark = pytest.mark.parametrize("name", windwright.examples())


def written(name, path, **options):
    design, result = example(name)
    windwright.write_report(path, design, result, **options)
    return result


def test_the_web_page(name, tmp_path):
    result = written(name, tmp_path / "r.html")
    page, costs, (word, totals) = Page(tmp_path / "r.html"), result.costs, main_totals(result)
    tiles = dict(zip(page.of("dt"), page.of("dd"), strict=True))
    if totals["demand"]:
        met = tiles[f"{word} demand met"]
        assert as_shown(met, 100 * totals["reliability"]["quantity"]) or met == ">99.999%"
    if costs["net_present"]:
        assert as_shown(tiles["Cost to build"], costs["capital"])
        assert as_shown(page.pairs("Costs in brief")["Net present cost"], costs["net_present"])
        years = page.tables["Cash flow"][1:]
        paid = zip(years, costs["cash_flow"]["total"], strict=True)
        assert all(as_shown(row[-3], total) for row, total in paid)
    for load, *figures in page.tables.get("How each load is served", [])[1:]:
        assert as_shown(figures[0], result[f"{load}.demand"])
        assert as_shown(figures[1], result[f"{load}.unmet"])
    _, came, went, _ = page.tables[f"{word} balance"][-1]
    assert came == went
    assert page.tags.count("svg") >= 4
    assert all(address.startswith("#") for address in page.addresses)


def test_the_workbook(name, tmp_path):
    paths = [path for path in example(name)[1].series if path.endswith((".served", ".fill"))][:5]
    result = written(name, tmp_path / "r.xlsx", series=paths)
    book, (word, totals) = sheets(tmp_path / "r.xlsx", most_rows=700), main_totals(result)
    assert {"Summary", "Inputs", "Series"} <= book.keys()
    if result.costs["net_present"]:
        flows = table_in(book["Cash flow"], "Cash flow")
        present = [
            row[flows[0].index(f"Present value ({result.costs['currency']})")] for row in flows[1:]
        ]
        assert sum(present) == pytest.approx(result.costs["net_present"], rel=1e-9)
    if len(result.months) > 1:
        heads, *months, total = table_in(book["Monthly"], f"{word} by month")
        served = next(n for n, head in enumerate(heads) if head.startswith("Served"))
        assert [row[0] for row in months] == result.months.astype("datetime64[s]").tolist()
        assert sum(row[served] for row in months) == pytest.approx(totals["served"])
        assert total[served] == pytest.approx(totals["served"])
    _, heads, *rows = (row for row in book["Series"] if row and row[0])
    assert [row[0] for row in rows] == result.times[: len(rows)].tolist()
    for place, path in enumerate(paths, 1):
        assert heads[place].startswith(path)
        assert [row[place] for row in rows] == pytest.approx(result.series[path][: len(rows)])


def test_the_series_as_csv(name, tmp_path):
    result = written(name, tmp_path / "r.csv", series="system*.served")
    heads, *rows = csv_rows(tmp_path / "r.csv")
    (word, totals), clock = main_totals(result), result.series_clock
    assert len(rows) == clock.count
    assert datetime.fromisoformat(rows[-1][0]) == clock.time(clock.count - 1)
    served = heads.index("system.served (kW)" if word == "Energy" else "system.water.served (m³/h)")
    rates = np.array([row[served] for row in rows], dtype=float)
    assert rates.sum() * clock.step_hours == pytest.approx(totals["served"], rel=1e-9)


def test_the_diagram_as_svg(name, tmp_path):
    result = written(name, tmp_path / "r.svg")
    root = ElementTree.parse(tmp_path / "r.svg").getroot()
    labels = [each.text.removesuffix("…") for each in root.findall(".//{*}text")]
    for component in {
        wire[end].partition(".")[0] for wire in result.summary["wires"] for end in ("from", "to")
    } & result.components.keys():
        assert any(component.startswith(label) for label in labels)
