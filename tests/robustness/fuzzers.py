"""Each fuzzer makes one bad input from its random numbers, and uses it as a user would.

It may end in a sound result or in a WindwrightError. Anything else is a fault.
"""

import gzip
import io
import json
import random
import zipfile
from functools import cache
from itertools import count

import h5py
import numpy as np
import openpyxl
import tomli_w

import windwright
from compatibility.promises import SMALL_STUDIES, village_with_studies
from designs import battery, design, load, source
from random_designs import random_design
from robustness.mutations import odd_value, odd_value_for, overwritten, restructured, spliced
from windwright.design.formula import FUNCTIONS
from windwright.design.kinds import all_kinds
from windwright.design.wiring import WireSettings
from windwright.engine.resolution import SECTION_SCHEMAS
from windwright.files.table import to_table
from windwright.records import readers
from windwright.records.series import FORMS
from windwright.studies.base import study_kinds

FUZZERS = []


def fuzzer(function):
    FUZZERS.append(function)
    return function


def use(made):
    """Run a design, or else the first chunks of one that is long."""
    asked = count()
    try:
        result = windwright.simulate(made, cancel=lambda: next(asked) > 2)
    except windwright.CancelledError:
        return
    json.dumps(result.summary, allow_nan=False)
    assert result.balance_error < 1e-6
    assert [path for path, values in result.series.items() if not np.isfinite(values).all()] == []


@cache
def _random(seed):
    return random_design(seed)


@cache
def _example(name):
    made = windwright.load(f"example:{name}")
    made.set("run.duration", "2 d")
    return made


def _house(demand=2):
    wires = "wind > house, wind > bank > house"
    return design(30, wires, wind=source([0, 5]), bank=battery(9), house=load(demand))


@fuzzer
def parameters(draw, folder):
    made = _random(draw.randrange(100)).copy()
    owner = draw.choice([*list(made.components)[:2] * 3, *made.components, *SECTION_SCHEMAS])
    schema = SECTION_SCHEMAS.get(owner) or all_kinds()[made.components[owner].kind]
    for name in draw.choices(list(schema.parameters), k=draw.randint(1, 3)):
        made.set(f"{owner}.{name}", odd_value_for(schema.parameters[name], draw))
    if made.wires and draw.random() < 0.05:
        setting = {draw.choice(list(WireSettings.parameters)): odd_value(draw)}
        made.connect(made.wires[0].source, made.wires[0].target, **setting)
    use(made)


@fuzzer
def forms_of_a_series(draw, folder):
    form, made = draw.choice(FORMS), _house()
    changed = draw.choices(list(form.parameters.values()), k=2)
    table = {**form.starter, **{each.name: odd_value_for(each, draw) for each in changed}}
    made.set("site.latitude", 50)
    made.set("site.longitude", 10)
    made.add("turbine", "wind_turbine")
    made.add("panels", "pv_array")
    path = draw.choice(["house.demand", "site.wind_speed", "site.ghi", "site.temperature"])
    made.set(path, restructured(table, draw) if draw.random() < 0.2 else table)
    use(made)


@fuzzer
def design_structure(draw, folder):
    table = to_table(_example(draw.choice(windwright.examples())))
    key = draw.choice(list(table))
    spoilt = {**table, key: None} | restructured({key: table[key]}, draw)
    text = tomli_w.dumps({key: value for key, value in spoilt.items() if value is not None})
    made = _open_design(folder, text.encode())
    if key == "studies":
        for name in made.studies:
            windwright.check_study(made, name)
    else:
        use(made)


@fuzzer
def studies(draw, folder):
    made, kind, asked = village_with_studies(), draw.choice(list(SMALL_STUDIES)), count()
    changed = draw.choice(list(study_kinds()[kind].parameters.values()))
    study = {**made.studies[kind], changed.name: odd_value_for(changed, draw)}
    made.studies = {kind: restructured(made.studies[kind], draw) if draw.random() < 0.3 else study}
    result = windwright.run_study(made, kind, workers=1, cancel=lambda: next(asked) > 10)
    windwright.save(folder / "study.h5", made, studies=[result])
    try:
        windwright.load_studies(folder / "study.h5")
    except windwright.FileError as error:
        raise AssertionError("a study that was saved does not open") from error


@fuzzer
def design_bytes(draw, folder):
    text = tomli_w.dumps(to_table(_random(draw.randrange(20))))
    scraps = [*(sign.encode() for sign in "\n[]{}\"'=.,#-e09\\"), b"", b"\xff", b"\0", b"nan"]
    use(_open_design(folder, spliced(text.encode(), scraps, draw)))


def _open_design(folder, content):
    (folder / "design.toml").write_bytes(content)
    made = windwright.load(folder / "design.toml")
    windwright.save(folder / "again.toml", made)
    windwright.load(folder / "again.toml")
    return made


_ATOMS = [
    *(
        "0",
        "1",
        "0.5",
        "1e308",
        "1e999",
        "1e-320",
        "pi",
        "hour",
        "time",
        "scale",
        "demand",
        "house",
    ),
    *("bank.level", "bank.capacity", "house.unmet", "`wind`.available", "run.step", "bank.note"),
]
_SIGNS = ["+", "-", "*", "/", "%", "^", "<", "==", "and", "or"]


def _formula(draw, depth):
    if not depth or draw.random() < 0.2:
        return draw.choice(_ATOMS)
    a, b, c = (_formula(draw, depth - 1) for _ in range(3))
    name = draw.choice(list(FUNCTIONS))
    call = f"{name}({', '.join([a, b, c][: FUNCTIONS[name].arguments])})"
    return draw.choice([call, f"({a} {draw.choice(_SIGNS)} {b})", f"({a} if {b} else -{c})"])


@fuzzer
def formulas(draw, folder):
    made, text = _house(), _formula(draw, draw.randint(1, 3))
    if draw.random() < 0.4:
        text = spliced(text, [*"()`.,=!'²٣\n\0", "", " if ", "not ", "**", "__"], draw)
    place = draw.choice(["house.demand", "bank.capacity", "bank.charge_power", "block.value", ""])
    made.add("block", "formula")
    made.set(place, f"= {text}") if place else made.connect("wind", "bank", when=f"= {text}")
    made.copy().rename("bank", "the bank")
    use(made)


@fuzzer
def units(draw, folder):
    words = ["kW", "h", "m", "°F", "K", "%", "$", "dB", "dBm", "nan", "Ym", "ym", "year", "pi", "_"]
    signs = ["*", "/", " ", "^9*", "^-9/", "^0 ", "²/", "/(", ")*", " per ", "**"]
    unit = "".join(
        draw.choice(words) + draw.choice(signs) for _ in range(draw.choice([0, 0, 1, 3]))
    )
    made = _house()
    fitting = {"house.demand": "W", "bank.min_fill": "%", "site.temperature": "°F", "run.step": "h"}
    path, number = draw.choice(list(fitting)), draw.choice(["1", "1", "-0", "1e300"])
    made.set(path, f"{number} {unit}{draw.choice([fitting[path], draw.choice(words)])}")
    use(made)


_ROWS = [
    ["time", "wind speed 10 m (m/s)", "temperature (°C)", "load (kW)"],
    *([f"2024-02-29 {hour:02}:00", hour + 0.5, 3, hour % 3] for hour in range(8)),
]


@cache
def _data_files():
    """One table, as plain text and in each wrapping that the readers take."""
    text = "\n".join(",".join(map(str, row)) for row in _ROWS)
    archive, book, sheets = io.BytesIO(), io.BytesIO(), openpyxl.Workbook()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as zipped:
        zipped.writestr(zipfile.ZipInfo("a.csv"), text, zipfile.ZIP_DEFLATED)
    for row in _ROWS:
        sheets.active.append(row)
    sheets.save(book)
    plain = text.encode()
    nested = {"latitude": 5, "hourly": {name: cells for name, *cells in zip(*_ROWS, strict=True)}}
    packed = gzip.compress(plain, mtime=0), archive.getvalue(), book
    return plain, text.encode("utf-16"), json.dumps(nested).encode(), *packed


def _spoilt_workbook(book, draw):
    spoilt, scraps = io.BytesIO(), [b"", b"<", b'"', b"9" * 9, b"-", b"&a;", b"ZZZ", b"1e999"]
    with zipfile.ZipFile(book) as old, zipfile.ZipFile(spoilt, "w") as new:
        victim = draw.choice([n for n in old.namelist() if "theme" not in n and "Props" not in n])
        for name in old.namelist():
            part = old.read(name)
            new.writestr(name, spliced(part, scraps, draw) if name == victim else part)
    return spoilt.getvalue()


@fuzzer
def data_file_bytes(draw, folder):
    content = draw.choice(_data_files())
    spoil = overwritten if isinstance(content, bytes) else _spoilt_workbook
    (folder / "data").write_bytes(spoil(content, draw))
    read = draw.choice([readers.read_weather, readers.read_load])
    assert all(np.isfinite(each).all() for each in read(folder / "data").record.columns.values())


@fuzzer
def json_shapes(draw, folder):
    names, *rows = _ROWS
    shapes = (
        [dict(zip(names, row, strict=True)) for row in rows],
        {"columns": names, "data": rows},
        {"point": {"coordinates": [1, 2]}, "load": {row[0]: row[3] for row in rows}},
        {"units": {"wind": "m/s"}, "data": {row[0]: {"wind": row[1]} for row in rows}},
    )
    document = restructured(json.loads(json.dumps({"all": draw.choice(shapes)})), draw)
    (folder / "data").write_text(json.dumps(document, default=str))
    read = draw.choice([readers.read_weather, readers.read_load])
    assert all(np.isfinite(each).all() for each in read(folder / "data").record.columns.values())


@fuzzer
def data_file_options(draw, folder):
    (folder / "data.csv").write_bytes(_data_files()[0])
    names = list(vars(readers.ReadOptions()))
    made, table = _house(), {"file": "data.csv", draw.choice(names): odd_value(draw)}
    made.folder = folder
    made.set(draw.choice(["house.demand", "site.weather"]), table)
    use(made)


@cache
def _project(folder):
    made = design(3, "wind > house", wind=source(1), house=load({"record": "meter"}))
    made.records["meter"] = windwright.Record(60, None, {"value": np.ones(300)}, {"value": "kW"})
    made.studies["sizes"] = {"kind": "sweep", "vary": {"wind.supply": [1, 2]}}
    result = windwright.simulate(made, keep=["house.served"])
    few = {"house.served": result.monthly["house.served"]}
    result = windwright.Result(**{**vars(result), "monthly": few})
    studies = [windwright.run_study(made, "sizes", workers=1)]
    windwright.save(folder / "sound.h5", made, result, studies=studies)
    return (folder / "sound.h5").read_bytes()


def _open_project(path):
    made, result = windwright.load(path), windwright.load_result(path)
    studies = windwright.load_studies(path).values()
    windwright.save(path.with_name("again.h5"), made, result, studies=studies)
    use(made)


@fuzzer
def saved_studies(draw, folder):
    """What a report shows of a saved study is the file's own, so it must be whole."""
    (folder / "project.h5").write_bytes(_project(folder))
    with h5py.File(folder / "project.h5", "r+") as root:
        name = f"studies/sizes/{draw.choice(['summary', 'tables', 'charts'])}"
        data = restructured(json.loads(root[name][()]), draw)
        del root[name]
        root[name] = np.bytes_(json.dumps(data, default=str))
    made = windwright.load(folder / "project.h5")
    saved = windwright.load_studies(folder / "project.h5").values()
    windwright.write_report(folder / "a.html", made, studies=saved, sections=["studies"])
    for study in saved:
        for row in study.rows:
            windwright.check(windwright.apply_row(made, row))


@fuzzer
def project_bytes(draw, folder):
    (folder / "project.h5").write_bytes(overwritten(_project(folder), draw))
    _open_project(folder / "project.h5")


_ODD_ARRAYS = [
    *(0, -1, 2**62, 1.5, np.nan, "", "text", np.bytes_(b"\xff"), np.bytes_(b"[]"), True, 1j),
    *(np.zeros(0), np.ones(2), np.ones((2, 2)), np.array([b"a"]), np.zeros(2, "i4,f8")),
    *(
        h5py.Empty("f8"),
        np.bytes_(b"{}"),
        np.bytes_(b"[" * 5000),
        "9999-12-31",
        "2025-01-01T00:00Z",
    ),
]


@fuzzer
def project_structure(draw, folder):
    (folder / "project.h5").write_bytes(_project(folder))
    with h5py.File(folder / "project.h5", "r+") as root:
        names = []
        root.visit(names.append)
        name, way = draw.choice(names), draw.randrange(5)
        holder = draw.choice([root, root[name], root[name]])
        if way == 0 and holder.attrs:
            holder.attrs[draw.choice(list(holder.attrs))] = draw.choice(_ODD_ARRAYS)
        elif "crc32" in root[name].attrs and name != "design":
            data = restructured(json.loads(root.pop(name)[()]), draw)
            root[name] = np.bytes_(json.dumps(data, default=str))
        else:
            other = root[draw.choice(["/", *names])]
            del root[name]
            if way > 1:
                root[name] = other if way == 2 else draw.choice(_ODD_ARRAYS)
    _open_project(folder / "project.h5")


def attempt(fuzz, seed, folder):
    """Whether the input was taken. A refusal must say something, and not at great length."""
    try:
        fuzz(random.Random(seed), folder)
    except windwright.WindwrightError as error:
        lines = str(error).splitlines()
    else:
        return True
    assert 10 < max(map(len, lines)) < 12_000
    return False
