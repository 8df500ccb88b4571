"""The manual stays true: generated pages are current, examples run, and links lead on.

Each page's Python, TOML and ``windwright`` commands run in order, in a folder of their own. A block
whose fence has the word ``slow`` after its language is left out; that is for long studies.
"""

import re
import runpy
import shlex
import tomllib

import pytest
from click.testing import CliRunner

import windwright
from manual_blocks import PAGES, ROOT, blocks
from windwright.cli import main
from windwright.design.kinds import all_kinds
from windwright.files.table import KEYS, from_table

# test_extending.py runs that page, as a package of its own.
WITH_EXAMPLES = [page for page in PAGES if blocks(page) and page.name != "extending.md"]
TIMES = [f"2025-01-01 {hour:02}:00" for hour in range(24)]
READERS_FILES = {
    "mast.csv": "time,wind speed 10 m (m/s)\n" + "".join(f"{t},{t[12]}.5\n" for t in TIMES),
    "meter.csv": "time,Load\n" + "".join(f"{t},1{t[12]}\n" for t in TIMES),
    "curves.csv": "turbine,0,4,8,12,25\nE-53/800,0,38e3,336e3,780e3,810e3\nOther,0,9,90,300,300\n",
}
"""Stand in for the files of their own that the manual asks readers to name."""


def test_the_reference_is_current():
    for path, page in runpy.run_path(str(ROOT / "docs" / "make_reference.py"))["pages"]().items():
        assert path.read_text(encoding="utf-8") == page, "run python docs/make_reference.py"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.fixture(scope="module")
def names():
    """What a page's Python may take as given."""
    village = windwright.load("example:island-village")
    baseline = village.copy()
    baseline.set("turbine.count", 0)
    results = {"result": village, "baseline_result": baseline}
    results = {name: windwright.simulate(made) for name, made in results.items()}
    return {"windwright": windwright, "design": village, "baseline": baseline, **results}


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.name)
def test_the_examples_run(page, names, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in READERS_FILES.items():
        (tmp_path / name).write_text(text)
    for name in ("wind.toml", "ranch.h5"):
        windwright.save(name, names["design"])
    windwright.save("diesel-only.toml", names["baseline"])
    scope = {**names, "design": names["design"].copy()}
    for block in (each for each in blocks(page) if "slow" not in each.words):
        if "python" in block.words:
            exec(compile(block.text, page.name, "exec"), scope)
        elif "toml" in block.words:
            try_toml(tomllib.loads(block.text))
        else:
            for line in re.findall(r"(?m)^windwright (.*)", block.text.replace("\\\n", " ")):
                try_command(line)


def try_command(line):
    """What stands in square brackets is optional, and is left out."""
    arguments = shlex.split(re.sub(r" \[.*?\]", "", line), comments=True)
    run = CliRunner().invoke(main, arguments, catch_exceptions=False)
    assert run.exit_code == 0, f"windwright {line}\n{run.output}"


def try_toml(table):
    """A design is run. So is a parameter on its own, in a kind that has it."""
    if not set(table) & set(KEYS):
        kinds = [all_kinds()[name] for name in ("electric_load", "wind_turbine", *all_kinds())]
        owners = {key: next(k.kind for k in kinds if key in k.parameters) for key in table}
        table = {"components": {key: {"kind": owners[key], key: table[key]} for key in table}}
    made = from_table(table)
    if made.studies and not made.components:
        try_studies(made.studies)
    else:
        if not made.components:  # Something must read the site's weather.
            made.add("turbine", "wind_turbine")
            made.add("panels", "pv_array")
        assert windwright.simulate(made).balance_error < 1e-9


def try_studies(studies):
    """A study on its own must suit one of the examples, where it is checked but not run."""
    for name, study in studies.items():
        problems = []
        for example in windwright.examples():
            host = windwright.load(f"example:{example}")
            host.studies = {name: study}
            if not (found := windwright.check_study(host, name)):
                break
            problems += found
        else:
            pytest.fail(f"studies.{name} suits no example: {problems}")
