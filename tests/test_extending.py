"""The how-to's own files, as a separate package that Windwright finds by its entry point."""

import json
import math
import os
import re
import subprocess
import sys
import tomllib

import pytest

import windwright
from manual_blocks import ROOT, blocks

HOW_TO = ROOT / "docs" / "extending.md"


@pytest.fixture
def package(tmp_path):
    """The files, and what an installer would record of them. A real one needs a network."""
    for block in blocks(HOW_TO):
        if name := re.match(r"`(\w+\.\w+)`", block.lead):
            (tmp_path / name[1]).write_text(block.text, encoding="utf-8")
    project = tomllib.loads((tmp_path / "pyproject.toml").read_text())["project"]
    [(group, entries)] = project["entry-points"].items()
    record = tmp_path / "windwright_tidal-1.0.dist-info"
    record.mkdir()
    (record / "METADATA").write_text(f"Name: {project['name']}\nVersion: {project['version']}\n")
    lines = [f"[{group}]", *(f"{name} = {module}" for name, module in entries.items())]
    (record / "entry_points.txt").write_text("\n".join(lines))
    [pin] = project["dependencies"]
    assert f"windwright=={windwright.__version__}".startswith(pin.rstrip("*"))
    return tmp_path


def command(package, *arguments):
    return subprocess.run(
        [sys.executable, "-m", "windwright", *arguments],
        cwd=package,
        env=os.environ | {"PYTHONPATH": str(package)},
        capture_output=True,
        text=True,
        check=False,
    )


def test_the_component_of_the_how_to_runs_and_is_costed_and_saved(package):
    [line] = re.findall(r"(?m)^windwright (.*)", HOW_TO.read_text(encoding="utf-8"))
    run = command(package, *line.split(), "--json", "--save", "strait.h5")
    assert run.returncode == 0, run.stderr
    at_one = 0.5 * 1025 * math.pi * 4**2 * 0.4 / 1000
    summary, saved = json.loads(run.stdout), windwright.load_result(package / "strait.h5")
    assert saved.series["tide.produced"] == pytest.approx([at_one, 8 * at_one, 100])
    assert list(saved.series["tide.speed"]) == [1, 2, 3]
    assert summary["components"]["village"]["served"] == pytest.approx(at_one + 100)
    assert summary["costs"]["capital"] == 600_000

    # This process lacks the package, so the project opens but does not run.
    [problem] = windwright.check(windwright.load(package / "strait.h5"))
    assert "'tidal_turbine' is not a kind" in problem.message


def test_a_package_that_fails_to_import_is_named_and_passed_over(package):
    (package / "windwright_tidal.py").write_text("import lost_at_sea")
    run = command(package, "run", "strait.toml")
    assert run.returncode == 2
    assert "Cannot load 'windwright_tidal': No module named 'lost_at_sea'" in run.stderr
    assert "Traceback" not in run.stderr
