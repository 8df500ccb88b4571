"""The manual stays true: generated pages are current, examples run, and links lead on."""

import re
import runpy
from pathlib import Path

import pytest

import windwright

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.S)


def test_the_reference_is_current():
    for path, page in runpy.run_path(str(ROOT / "docs" / "make_reference.py"))["pages"]().items():
        assert path.read_text(encoding="utf-8") == page, "run python docs/make_reference.py"


@pytest.mark.parametrize("page", ["docs/files.md", "docs/formulas.md"])
def test_a_design_in_the_manual_runs(page, tmp_path):
    (tmp_path / "design.toml").write_text(blocks(page, "toml")[0], encoding="utf-8")
    assert windwright.simulate(windwright.load(tmp_path / "design.toml")).balance_error < 1e-9


def test_the_script_in_the_manual_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(blocks("docs/scripting.md", "python")[0], {})
    assert windwright.load_result("village.h5")["solar.produced"] > 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
