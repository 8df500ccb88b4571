"""Files that only a study names travel with the design."""

import pytest

import windwright
from study_designs import house, studied

LOW, HIGH = {"file": "low.csv"}, {"file": "high.csv"}


def in_folder(folder, **study):
    folder.mkdir()
    for name, power in (("low", 1), ("high", 2)):
        lines = (f"2025-01-01 0{hour}:00,{power}" for hour in range(6))
        (folder / f"{name}.csv").write_text("\n".join(["time,load (kW)", *lines]))
    made = house(kind="sweep", show="= house.demand", **study)
    made.folder = folder
    return made


def demands(made):
    return [row["figures"]["house.demand"] for row in studied(made).rows]


@pytest.mark.parametrize(
    "study",
    [
        {"vary": {"house.demand": [LOW, HIGH]}},
        {"vary": {"house": {"demand": [1, HIGH]}}},
        {"scenarios": {"low": {"house.demand": LOW}, "high": {"house.demand": HIGH}}},
        {"set": {"house.demand": LOW}, "vary": {"house.scale": [1, 2]}},
        {"set": {"house.demand": LOW}, "vary": {"house.demand.file": ["low.csv", "high.csv"]}},
    ],
)
def test_a_project_needs_no_other_file(study, tmp_path):
    made = in_folder(tmp_path / "data", **study)
    assert demands(made) == [6, 12]
    windwright.save(tmp_path / "moved.toml", made)
    assert demands(windwright.load(tmp_path / "moved.toml")) == [6, 12]
    windwright.save(tmp_path / "whole.h5", made)
    (tmp_path / "data").rename(tmp_path / "gone")
    assert demands(windwright.load(tmp_path / "whole.h5")) == [6, 12]


def test_a_missing_file_is_named_with_its_study(tmp_path):
    made = in_folder(tmp_path / "data", vary={"site.weather": ["sample:sand-point", "lost.epw"]})
    with pytest.raises(windwright.DesignError, match=r"studies\.test.*lost\.epw"):
        windwright.embed(made)
