import errno
import json
import os
import shutil

import h5py
import numpy as np
import pytest

import windwright
from designs import CASES, design, load
from windwright import FileError


@pytest.fixture
def project(tmp_path):
    """The Sand Point case as a project, saved from a folder that is then deleted."""
    folder = shutil.copytree(CASES / "electric", tmp_path / "source")
    made = windwright.load(folder / "sand-point.toml")
    windwright.save(tmp_path / "project.h5", made, windwright.simulate(made))
    shutil.rmtree(folder)
    return tmp_path / "project.h5"


def test_a_project_holds_its_data_and_its_result(project):
    saved, again = windwright.load_result(project), windwright.simulate(windwright.load(project))
    assert saved.summary == again.summary
    assert saved["diesel.hours"] == 4977
    assert (saved.clock, saved.series_units) == (again.clock, again.series_units)
    np.testing.assert_equal(dict(saved.series), dict(again.series))
    np.testing.assert_equal(dict(saved.monthly), dict(again.monthly))


def test_plain_h5py_can_read_a_project(project):
    with h5py.File(project) as root:
        assert root.attrs["format"] == 1
        assert root["records/village-load/columns/value"][0] == 39.3812
        assert root["result/series/battery.level"].attrs["unit"] == "kWh"
        assert json.loads(root["result/summary"][()])["steps"] == 8760
        assert b"[components.battery]" in root["design"][()]


def test_a_design_saved_elsewhere_still_finds_its_files(tmp_path):
    windwright.save(
        tmp_path / "moved.toml", windwright.load(CASES / "electric" / "sand-point.toml")
    )
    assert windwright.simulate(windwright.load(tmp_path / "moved.toml"))["diesel.hours"] == 4977


@pytest.mark.parametrize("suffix", [".h5", ".toml"])
def test_a_design_with_mistakes_is_saved_whole(tmp_path, suffix):
    made = design(1, "house > nowhere", house=load("lots", colour="red"), odd={"kind": "unknown"})
    windwright.save(tmp_path / f"draft{suffix}", made)
    assert windwright.load(tmp_path / f"draft{suffix}") == made


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_design_from_a_windows_editor_opens(tmp_path, encoding):
    (tmp_path / "a.toml").write_bytes('title = "Île"\r\n'.encode(encoding))
    assert windwright.load(tmp_path / "a.toml").title == "Île"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"format = 2", "newer Windwright"),
        (b"title = \n", "line 1"),
        (b'title = "\xe9"', "UTF-8"),
        ("title =\u00a0'a'".encode(), "special space"),
        ("title = “a”".encode(), "in: title = “a”; use straight quotes"),
        (rb'site.weather = "C:\Users\me.csv"', "write a path with /"),
        (b"site.elevation = 1,5", "decimal point"),
        (b"site.elevation = 15 m", "in quotes"),
        (b"wirez = []", "did you mean 'wires'"),
        (b"wires = [{ from = 'a' }]", "wire 1: needs 'to'"),
        (b"[components.a]\ncapacity = 1", "components.a: needs 'kind'"),
        (b"site = 3", "'site' must be a table"),
        (b"a = " + b"[" * 5000 + b"]" * 5000, "nested"),
        (b"[records.a]\nstep_seconds = 60\ncolumns.value = [nan]", "finite"),
    ],
)
def test_a_bad_design_file_is_refused_with_its_cause(tmp_path, content, cause):
    (tmp_path / "bad.toml").write_bytes(content)
    with pytest.raises(windwright.WindwrightError, match=cause):
        windwright.load(tmp_path / "bad.toml")


@pytest.mark.parametrize("kept", [0, 5, 100, 0.5, 0.999])
def test_a_truncated_project_is_refused(project, kept):
    content = project.read_bytes()
    project.write_bytes(content[: kept if isinstance(kept, int) else int(kept * len(content))])
    with pytest.raises(FileError, match=r"project\.h5.*cut short"):
        windwright.load(project)


def _foreign(root):
    del root.attrs["application"]


def _newer(root):
    root.attrs["format"] = 2


def _linked(root):
    root["records/more"] = h5py.ExternalLink("other.h5", "/")


def _huge(root):
    root["records/village-load/columns"].create_dataset("more", (10**12,), float, chunks=(1000,))


def _external(root):
    columns = root["records/village-load/columns"]
    columns.create_dataset("more", (8760,), float, external=[("other.bin", 0, 8760 * 8)])


def _naming_a_file(root):
    del root["design"]
    root["design"] = np.bytes_(b"site.weather = 'other.csv'")


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (_foreign, "not a Windwright project"),
        (_newer, "format 2, from a newer Windwright"),
        (_linked, "link"),
        (_huge, "limit"),
        (_external, "other files"),
        (_naming_a_file, "names another file"),
    ],
)
def test_a_project_that_cannot_be_trusted_is_refused(project, spoil, cause):
    with h5py.File(project, "r+") as root:
        spoil(root)
    with pytest.raises(FileError, match=cause):
        windwright.load(project)


def test_a_damaged_project_is_refused_or_opens_unchanged(tmp_path):
    made = windwright.embed(windwright.load(CASES / "electric" / "sand-point.toml"))
    windwright.save(path := tmp_path / "project.h5", made)
    content, refused = path.read_bytes(), 0
    for place in [*range(0, 6000, 53), *range(6000, len(content), 3001)]:
        path.write_bytes(content[:place] + bytes([content[place] ^ 1]) + content[place + 1 :])
        try:
            assert windwright.load(path) == made
        except windwright.WindwrightError:
            refused += 1
    assert refused > 20


def test_a_full_disk_leaves_the_old_file_whole(project, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = project.read_bytes()
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(FileError, match=r"project\.h5.*No space left"):
        windwright.save(project, design(1))
    assert project.read_bytes() == before
    assert list(project.parent.iterdir()) == [project]
