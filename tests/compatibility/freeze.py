"""Writes the format-1 projects and the snapshot of the API: python tests/compatibility/freeze.py

By default it only adds what is new. ``--afresh`` rewrites everything, which breaks the promise to
users of any release that has been published.
"""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

import windwright

HERE = Path(__file__).parent
PROJECTS, SNAPSHOT = HERE / "format-1", HERE / "promises.txt"


def small_result(design):
    """All totals, but few series, to keep the files small."""
    result = windwright.simulate(design, keep=["system.short"])
    monthly = {path: result.monthly[path] for path in list(result.monthly)[:2]}
    return replace(result, monthly=monthly)


def write_every_part(path):
    """A project with what the examples lack: a record, a report's settings and saved studies."""
    from promises import village_with_studies

    village = village_with_studies()
    village.records["meter 1/2"] = windwright.Record(
        900,
        None,
        {"value": np.arange(300.0) % 90},
        {"value": "kW"},
        {"origin": "meter.csv"},
        ("A",),
    )
    village.set("village.demand", {"record": "meter 1/2"})
    village.notes, village.report = [windwright.Note("Île", 1, 2)], {"author": "A. Smith"}
    studies = [windwright.run_study(village, kind, workers=1) for kind in village.studies]
    windwright.save(path, village, small_result(village), studies=studies)


def freeze(afresh):
    from promises import promises

    PROJECTS.mkdir(exist_ok=True)
    for name in windwright.examples():
        if afresh or not (PROJECTS / f"{name}.h5").exists():
            design = windwright.load(f"example:{name}")
            windwright.save(PROJECTS / f"{name}.h5", design, small_result(design))
    if afresh or not (PROJECTS / "every-part.h5").exists():
        write_every_part(PROJECTS / "every-part.h5")
    kept = [] if afresh else SNAPSHOT.read_text(encoding="utf-8").splitlines()
    SNAPSHOT.write_text("\n".join(sorted({*kept, *promises()})) + "\n", encoding="utf-8")


if __name__ == "__main__":
    freeze(afresh="--afresh" in sys.argv)
