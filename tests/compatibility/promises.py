"""What scripts and files may rely on, as sorted lines. A release may add lines, but lose none."""

import dataclasses
import inspect
import json
import tempfile
from functools import cached_property
from pathlib import Path

import click
from click.testing import CliRunner

import windwright
from windwright.cli import main
from windwright.components.names import BUILTINS
from windwright.design.formula import CONSTANTS, FUNCTIONS
from windwright.design.kinds import all_kinds
from windwright.design.wiring import WireSettings
from windwright.engine.resolution import SECTION_SCHEMAS
from windwright.files.table import KEYS
from windwright.records.series import FORMS
from windwright.studies.base import study_kinds

SMALL_STUDIES = {
    "sweep": {"vary": {"battery.capacity": [100, 300]}},
    "sensitivity": {"vary": {"battery.capacity": [100, 300]}},
    "monte_carlo": {"draws": 3},
    "optimize": {"vary": {"battery.capacity": [100, 300]}},
    "optimize_under_uncertainty": {
        "vary": {"battery.capacity": {"min": 100, "max": 300}},
        "shortage_price": 2,
        "iterations": 10,
    },
    "storage_yield": {"reliability": [0.9]},
    "turbine_selection": {"mean_wind_speed": 6},
}
DATA_FILES = {
    "weather": "time,wind speed 10 m (m/s)\n2025-01-01 00:00,4\n2025-01-01 01:00,6\n",
    "load": "time,load (kW)\n2025-01-01 00:00,4\n2025-01-01 01:00,6\n",
    "curve": "speed (m/s),power (kW)\n0,0\n4,1\n8,8\n12,20\n25,20\n",
}


def promises():
    return sorted({*python(), *commands(), *design_format(), *json_keys()})


def village_with_studies():
    village = windwright.load("example:island-village")
    village.set("run.duration", "3 d")
    village.studies = {kind: {"kind": kind, **each} for kind, each in SMALL_STUDIES.items()}
    return village


def python():
    for name in windwright.__all__:
        thing = getattr(windwright, name)
        yield f"python {name}"
        if not inspect.isclass(thing):
            yield from arguments(name, thing)
        elif issubclass(thing, Exception):
            yield from (f"python {name} is a {base.__name__}" for base in thing.__mro__[1:-2])
        else:
            yield from members(name, thing)


def members(name, cls):
    fields = [f.name for f in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    yield from (f"python {name}.{field}" for field in fields or getattr(cls, "_fields", ()))
    if name in ("Design", "Note", "Part", "Problem", "Record", "Wire"):  # Scripts make these.
        yield from arguments(name, cls)
    for key, member in vars(cls).items():
        if key.startswith("_") and key != "__getitem__":
            continue
        if inspect.isfunction(member):
            yield from arguments(f"{name}.{key}", member)
        elif isinstance(member, property | cached_property):
            yield f"python {name}.{key}"


def arguments(name, function):
    """Their names, places and defaults, and which are needed: a new one must not be."""
    parameters = inspect.signature(function).parameters.values()
    by_name = (inspect.Parameter.KEYWORD_ONLY, inspect.Parameter.VAR_KEYWORD)
    needed = [p.name for p in parameters if p.default is p.empty and p.kind != p.VAR_KEYWORD]
    yield f"python {name}() needs {', '.join(needed) or 'nothing'}"
    for place, each in enumerate(parameters):
        plain = isinstance(each.default, int | float | str | tuple | None)
        where = "by name" if each.kind in by_name else f"at {place}"
        yield f"python {name}() takes {each.name} {where}" + f" = {each.default!r}" * plain


def commands():
    for name, command in main.commands.items():
        needed = [each.name for each in command.params if each.required]
        yield f"command {name} needs {', '.join(needed) or 'nothing'}"
        for option in (each for each in command.params if isinstance(each, click.Option)):
            for flag in option.opts:
                yield f"command {name} {flag}" + " VALUE" * (not option.is_flag)
                yield from (
                    f"command {name} {flag} {c}" for c in getattr(option.type, "choices", ())
                )


def design_format():
    yield from (f"design {key}" for key in KEYS)
    yield from (f"formula {name}" for name in (*FUNCTIONS, *CONSTANTS, *BUILTINS))
    kinds = {f"kind {name}": kind for name, kind in all_kinds().items()}
    schemas = {
        **kinds,
        **{f"section {name}": each for name, each in SECTION_SCHEMAS.items()},
        **{f"study {name}": each for name, each in study_kinds().items()},
        **{f"series {form.keys[0]}": form for form in FORMS},
        "wire": WireSettings,
    }
    for owner, schema in schemas.items():
        if not schema.__module__.startswith("windwright."):
            continue
        for name, each in schema.parameters.items():
            default = f"{each.default:.6g}" if type(each.default) is float else each.default
            yield f"{owner} {name} [{each.unit}] = {default}".rstrip()
            yield from (f"{owner} {name}: {choice}" for choice in getattr(each, "choices", ()))
        for port in getattr(schema, "ports", ()):
            yield f"{owner} port {port.name} {port.direction} {port.carrier}".rstrip()
        for output in getattr(schema, "outputs", ()):
            units = {"series": output.series_unit, "total": output.total_unit}.items()
            yield from (f"{owner} {sort} {output.name} [{u}]" for sort, u in units if u is not None)


def json_keys():
    village, name = village_with_studies(), "example:island-village"
    yield from keys("json run", printed("run", name, "--baseline", name), village)
    water = printed("run", "example:ranch-water", "--set", "run.duration=3 d")
    yield from keys("json run", water, windwright.load("example:ranch-water"))
    for kind in village.studies:
        summary = windwright.run_study(village, kind, workers=1).summary
        # Within a row, the totals are those of a run.
        yield from keys(f"json study {kind}", summary, village, ("components", "system", "costs"))
    with tempfile.TemporaryDirectory() as folder:
        for kind, text in DATA_FILES.items():
            (path := Path(folder, "data.csv")).write_text(text)
            yield from keys(f"json inspect {kind}", printed("inspect", str(path), "--as", kind))


def printed(*arguments):
    run = CliRunner().invoke(main, [*arguments, "--json"], catch_exceptions=False)
    assert run.exit_code == 0, run.output
    return json.loads(run.stdout)


def keys(prefix, data, design=None, closed=(), path=""):
    """The paths in nested data. A component's name stands as NAME, and a list's places as []."""
    if isinstance(data, list):
        for each in data:
            yield from keys(prefix, each, design, closed, f"{path}[]")
    elif isinstance(data, dict):
        for key, each in data.items():
            named = design and key in design.components and path
            inner = f"{path}.{'NAME' if named else key}".removeprefix(".")
            yield f"{prefix} {inner}"
            if key not in closed:
                yield from keys(prefix, each, design, closed, inner)
