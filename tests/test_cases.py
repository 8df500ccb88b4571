"""The designs in cases/, whose comments hold their known answers, through the command line."""

import json
import re
import shlex

import pytest
from click.testing import CliRunner

from designs import CASES
from windwright.cli import main


@pytest.mark.parametrize("case", sorted(CASES.glob("*/*.toml")), ids=lambda path: path.stem)
def test_case_holds(case):
    text = case.read_text(encoding="utf-8")
    command = re.search(r"^# command: (.+)$", text, re.M)
    verb, *rest = shlex.split(command[1]) if command else ["run"]
    done = CliRunner().invoke(main, [verb, str(case), *rest, "--json"], catch_exceptions=False)

    if refusal := re.search(r"^# expect refusal: (.+)$", text, re.M):
        assert done.exit_code == 2
        assert [word for word in refusal[1].split() if word not in done.stderr] == []
        return
    assert done.exit_code == 0, done.stderr
    expected = re.findall(r"^# expect: (\S+) = (\S+)(?: ± ([\d.]+)%)?$", text, re.M)
    assert expected
    for path, value, percent in expected:
        found = json.loads(done.stdout)
        for key in path.split("."):
            found = found[int(key) if isinstance(found, list) else key]
        assert found == pytest.approx(float(value), rel=float(percent or 1e-4) / 100, abs=1e-6), (
            path
        )
