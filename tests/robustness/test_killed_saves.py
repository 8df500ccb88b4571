"""A save that is killed leaves the old project or the new one, whole, and no heap of drafts."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import windwright
from designs import design, load
from robustness.seeds import EFFORT
from windwright.files.atomic import replacing


@pytest.mark.skipif(not hasattr(os, "fork"), reason="it forks")
def test_a_save_killed_at_any_moment_leaves_a_whole_project(tmp_path):
    script, kills = Path(__file__).with_name("killing_saves.py"), 200 * EFFORT
    run = subprocess.run(
        [sys.executable, script, tmp_path, str(kills)], capture_output=True, text=True, check=False
    )
    assert run.returncode == 0, run.stderr
    seen = json.loads(run.stdout)
    assert seen["old"] + seen["new"] == kills
    assert min(seen["old"], seen["new"], seen["left a draft"]) > 0, "the kills missed the save"
    assert seen["most drafts"] == 1
    windwright.save(tmp_path / "project.h5", design(1, house=load(1)))
    assert [path.name for path in tmp_path.iterdir()] == ["project.h5"]


def test_a_save_clears_neither_a_draft_in_use_nor_other_files(tmp_path):
    target = tmp_path / "a [1].toml"
    others = [tmp_path / name for name in (".a [1].toml.my notes.tmp", ".b.toml.0123abcd.tmp")]
    for path in [*others, tmp_path / ".a [1].toml.0123abcd.tmp"]:
        path.touch()
    with replacing(target) as slow:
        windwright.save(target, design(1))
        slow.write(b'title = "slow"')
    assert windwright.load(target).title == "slow"
    assert set(tmp_path.iterdir()) == {target, *others}
