"""A file from a stranger cannot run code, read other files, hang or exhaust memory."""

import base64
import io
import json
import os
import zipfile
import zlib

import h5py
import numpy as np
import openpyxl
import pytest

import windwright
from designs import design, load, source
from windwright import DesignError, FileError, WindwrightError
from windwright.records.readers import read_curve, read_load

pytestmark = pytest.mark.usefixtures("bounded")
COLUMNS = "records/meter/columns"
SVG = b'<svg xmlns="http://www.w3.org/2000/svg"/>'


def house(demand=1):
    made = design(3, "wind > house", wind=source(1), house=load(demand))
    made.records["meter"] = windwright.Record(3600, None, {"value": np.ones(3)}, {"value": "kW"})
    return made


@pytest.fixture
def project(tmp_path):
    """A sound project, beside files that it must never read."""
    (tmp_path / "private.csv").write_text("load (kW)\n1\n2\n3\n")
    (tmp_path / "private.svg").write_bytes(SVG)
    np.ones(3).tofile(tmp_path / "private.bin")
    with h5py.File(tmp_path / "private.h5", "w") as other:
        other["numbers"] = np.ones(3)
    windwright.save(tmp_path / "project.h5", house())
    return tmp_path / "project.h5"


def soft_link(columns, folder):
    columns.file["elsewhere"] = h5py.ExternalLink(folder / "private.h5", "/")
    columns["more"] = h5py.SoftLink("/elsewhere/numbers")


def external_link(columns, folder):
    columns["more"] = h5py.ExternalLink(folder / "private.h5", "numbers")


def external_storage(columns, folder):
    columns.create_dataset("more", (3,), float, external=[(folder / "private.bin", 0, 24)])


def virtual_data(columns, folder):
    layout = h5py.VirtualLayout((3,), float)
    layout[:] = h5py.VirtualSource(folder / "private.h5", "numbers", (3,))
    columns.create_virtual_dataset("more", layout)


def plug_in_filter(columns, folder):
    columns.create_dataset("more", (3,), float, compression=40000, allow_unknown_filter=True)


def size_never_written(columns, folder):
    columns.create_dataset("more", (5 * 10**7,), float, chunks=(1000,))


def huge_chunk(columns, folder):
    columns.create_dataset("more", (3,), float, maxshape=(None,), chunks=(2**28,))


def huge_text(columns, folder):
    del columns.file["design"]
    columns.file.create_dataset("design", (), f"S{2**30}")


def chunk_that_unpacks_to_more(columns, folder):
    packed = columns.create_dataset("more", (3,), float, compression="gzip")
    packed.id.write_direct_chunk((0,), zlib.compress(bytes(2**24)))


def chunk_packed_twice(columns, folder):
    settings = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    settings.set_chunk((3,))
    for _ in range(2):
        settings.set_filter(h5py.h5z.FILTER_DEFLATE, 0, (9,))
    columns.create_dataset("more", data=np.ones(3), dcpl=settings)


def zeros_packed_tight(columns, folder):
    packed = columns.create_dataset("more", (2**27,), float, chunks=(2**20,), compression="gzip")
    zeros = zlib.compress(bytes(2**23))
    for start in range(0, 2**27, 2**20):
        packed.id.write_direct_chunk((start,), zeros)


def list_as_an_attribute(columns, folder):
    columns["value"].attrs["unit"] = ["kW"] * 100


def group_within_itself(columns, folder):
    columns["more"] = columns


def nested_json(columns, folder):
    del columns.parent["about"]
    columns.parent["about"] = np.bytes_(b"[" * 100_000)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (soft_link, "is a link"),
        (external_link, "is a link"),
        (external_storage, "needs other files"),
        (virtual_data, "needs other files"),
        (plug_in_filter, "needs other files"),
        (size_never_written, "not of the size that it declares"),
        (huge_chunk, "past the limit"),
        (huge_text, "past the limit of 200 MB"),
        (chunk_that_unpacks_to_more, "not of the size that it declares"),
        (chunk_packed_twice, "not of the size that it declares"),
        (zeros_packed_tight, "past the limit of 512 MB"),
        (list_as_an_attribute, "not one number or text"),
        (group_within_itself, "damaged"),
        (nested_json, "damaged"),
    ],
)
def test_a_trap_in_a_project_is_refused(project, spoil, cause):
    with h5py.File(project, "r+") as root:
        spoil(root[COLUMNS], project.parent)
    with pytest.raises(FileError, match=cause):
        windwright.load(project)


def test_a_heap_on_which_hdf5_would_loop_for_ever_is_refused(project):
    content = bytearray(project.read_bytes())
    first_object = content.index(b"GCOL") + 16
    content[first_object : first_object + 16] = bytes(16)  # Free space, of no size.
    project.write_bytes(content)
    with pytest.raises(FileError, match="damaged"):
        windwright.load(project)


def rewrite(path, name, text):
    with h5py.File(path, "r+") as root:
        del root[name]
        root[name] = np.bytes_(text)


NAMING_A_FILE = [
    "site.weather = 'private.csv'",
    "site.temperature.file = 'private.csv'",
    "components.a = { kind = 'electric_load', demand.file = 'private.csv' }",
    "components.a = { kind = 'wind_turbine', power_curve.file = 'private.csv' }",
    "report.logo = 'private.svg'",
    "studies.a.set = { 'house.demand' = { file = 'private.csv' } }",
    "studies.a.set.site.weather = 'private.csv'",
    "studies.a.vary = { 'house.demand' = [1, { file = 'private.csv' }] }",
    "studies.a.vary = { 'house.demand.file' = ['private.csv'] }",
    "studies.a.scenarios.dry = { 'site.weather' = 'private.csv' }",
]


@pytest.mark.parametrize("text", NAMING_A_FILE)
def test_a_project_that_names_another_file_is_refused(project, text):
    rewrite(project, "design", text)
    with pytest.raises(FileError, match="names another file"):
        windwright.load(project)


def test_a_saved_study_holds_its_files_and_may_name_none(project):
    made = house()
    made.folder, made.report = project.parent, {"logo": "private.svg"}
    made.studies["a"] = {"kind": "sweep", "vary": {"house.demand": [{"file": "private.csv"}]}}
    windwright.save(project, made, studies=[windwright.run_study(made, "a", workers=1)])
    for name in ("private.csv", "private.svg"):
        project.with_name(name).unlink()
    again, study = windwright.load(project), windwright.load_studies(project)["a"]
    assert windwright.simulate(windwright.apply_row(again, study.rows[0]))["house.demand"] == 6
    assert base64.b64decode(again.report["logo"].partition(",")[2]) == SVG

    study.rows[0]["changes"] = {"site.weather": "private.csv"}
    rewrite(project, "studies/a/summary", json.dumps(study.summary))
    with pytest.raises(FileError, match="names another file"):
        windwright.load_studies(project)


def many(count, line):
    return "\n".join(line.format(n=n, next=n + 1) for n in range(count))


def turbine(values):
    return f"site.wind_speed = 6\ncomponents.a = {{ kind = 'wind_turbine', {values} }}"


def block(kind, values):
    return f"components.a = {{ kind = '{kind}', {values} }}"


def demand(value):
    return block("electric_load", f"demand = {value}")


def sweep(values):
    return demand(1) + f"\nstudies.a = {{ {values} }}"


GAP = " " * 10**6
ABSURD = {
    "endless dotted key": ("a." * 200_000 + "a = 1", "nested"),
    "endless table name": ("[" + "'a' . " * 200_000 + "a]", "nested"),
    "nested tables": ("site.a = " + "{ a = " * 5000 + "1" + "}" * 5000, "nested"),
    "long whole number": ("title = 0x" + "f" * 100_000, "300 digits"),
    "components": (many(2001, "components.a{n}.kind = 'bus'"), "the limit is 2,000"),
    "wires": (many(10_001, "[[wires]]\nfrom = 'a'\nto = 'b'"), "the limit is 10,000"),
    "unknown names": (
        many(2000, "components.house{n}.kind = 'bus'")
        + "\n"
        + many(2000, "[[wires]]\nfrom = 'houses{n}'\nto = 'b'"),
        "no component",
    ),
    "years": ("run.duration = '1e9 years'", "run.duration"),
    "steps": ("run = { duration = '100 years', step = '1 s' }", "steps"),
    "fine steps": (
        "run = { duration = '2000 years', step = '1 year' }\ncomponents.a.kind = 'wind_turbine'\n"
        "site.wind_speed = { values = [1, 2, 3], step = '1 s' }",
        "changes every 1 s",
    ),
    "formulas in all": (many(200, "site.a{n} = '=" + " 1 +" * 900 + " 1'"), "characters in all"),
    "lifetime": ("economics.lifetime = 1e12", "economics.lifetime"),
    "replacements": (turbine("lifetime = 1e-12"), "a.lifetime"),
    "count": (turbine("count = 1e300"), "a.count"),
    "order of a delay": (block("delay", "order = 1000000000"), "a.order"),
    "order of a smoothing": (block("smooth", "order = 1000000000"), "a.order"),
    "transfer function": (block("transfer_function", f"denominator = {[1] * 5000}"), "denominator"),
    "stages": (block("compressor", "stages = 1000000000"), "a.stages"),
    "tower of powers in a unit": (turbine("hub_height = '9**9**9 m'"), "not a known unit"),
    "tower of powers of a unit": (turbine("hub_height = '1 m**9**9**9'"), "not a known unit"),
    "tower of powers in a formula": (turbine("hub_height = '= 9**9**9'"), "finite"),
    "decibels": (turbine("rated_power = '3 dBm'"), "cannot be converted"),
    "long unit": (
        demand("{ record = 'a' }")
        + f"\nrecords.a = {{ step_seconds = 1, columns.value = [1], units.value = '{GAP}' }}",
        "not a known unit",
    ),
    "python": (demand("\"= __import__('os').getcwd()\""), "not a function"),
    "formulas in a row": (
        many(1500, "components.f{n} = {{ kind = 'formula', value = '= f{next}' }}")
        + "\ncomponents.f1500.kind = 'formula'\n"
        + turbine("count = '= f0'"),
        "in a row",
    ),
    "deep formulas in a row": (
        many(
            45,
            "components.f{n} = {{ kind = 'tank', depth = '= "
            + "(" * 39
            + "f{next}.depth"
            + ")" * 39
            + "' }}",
        ),
        "nested too deeply|not a parameter",
    ),
    "formulas that double": (
        many(45, "components.f{n} = {{ kind = 'formula', value = '= f{next} + f{next}' }}")
        + "\ncomponents.f45 = { kind = 'formula', value = 1000 }\n"
        + turbine("count = '= f0'"),
        "a.count",
    ),
    "sweep": (
        sweep("kind = 'sweep', vary = { 'a.scale' = { min = 0, max = 1, step = 1e-300 } }"),
        "studies.a",
    ),
    "draws": (sweep("kind = 'monte_carlo', draws = 1e14"), "ten million"),
}


@pytest.mark.parametrize(("text", "cause"), ABSURD.values(), ids=ABSURD)
def test_an_absurd_design_is_refused(tmp_path, text, cause):
    def run(made):
        return windwright.run_study(made, "a") if made.studies else windwright.simulate(made)

    (tmp_path / "design.toml").write_text(text)
    with pytest.raises(WindwrightError, match=cause):
        run(windwright.load(tmp_path / "design.toml"))


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="it makes a named pipe")
def test_a_design_cannot_name_a_file_that_never_ends(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    made = house({"file": "pipe"})
    made.folder, made.report = tmp_path, {"logo": "pipe"}
    with pytest.raises(DesignError, match=r"not a file.*\n.*not an ordinary file"):
        windwright.embed(made)


@pytest.mark.parametrize("suffix", [".h5", ".toml"])
def test_what_could_not_be_opened_again_is_not_saved(tmp_path, suffix):
    made = house()
    made.set("house.demand" + ".a" * 20, 1)
    with pytest.raises(FileError, match="nested"):
        windwright.save(tmp_path / f"design{suffix}", made)
    assert list(tmp_path.iterdir()) == []


def entities(folder, external):
    if external:
        return f'<!DOCTYPE a [<!ENTITY e9 SYSTEM "{(folder / "private.csv").as_uri()}">]>'
    laughs = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    return f'<!DOCTYPE a [<!ENTITY e0 "ha">{laughs}]>'


def workbook(change):
    """A workbook of three loads, with the text of its sheet changed."""
    sound, spoilt, book = io.BytesIO(), io.BytesIO(), openpyxl.Workbook()
    for value in ("load (kW)", 1, 2, 3):
        book.active.append([value])
    book.save(sound)
    with zipfile.ZipFile(sound) as old, zipfile.ZipFile(spoilt, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            text = old.read(name).decode()
            new.writestr(name, change(text) if "sheet1" in name else text)
    return spoilt.getvalue()


@pytest.mark.parametrize("external", [False, True])
def test_xml_entities_are_refused_in_every_reader(project, external):
    head, path = entities(project.parent, external), project.with_name("data")
    for read, content in [
        (read_load, f"{head}<feed><IntervalReading>&e9;</IntervalReading></feed>".encode()),
        (read_curve, f"{head}<a><PerformanceTable>&e9;</PerformanceTable></a>".encode("utf-16")),
        (read_load, workbook(lambda text: head + text.replace("<v>2", "<v>&e9;"))),
    ]:
        path.write_bytes(content)
        with pytest.raises(FileError, match=r"entities|cannot be opened as an Excel"):
            read(path)


@pytest.mark.parametrize("place", ["A999999999", "XFD1048576"])
def test_a_workbook_with_one_far_cell_does_not_fill_memory(tmp_path, place):
    row = place.lstrip("ADFX")
    far = f'<row r="{row}"><c r="{place}"><v>1</v></c></row></sheetData>'
    content = workbook(lambda t: t.replace("</sheetData>", far).replace("A1:A4", f"A1:{place}"))
    (tmp_path / "data.xlsx").write_bytes(content)
    with pytest.raises(FileError, match=r"rows|columns"):
        read_load(tmp_path / "data.xlsx")


def test_an_archive_that_understates_its_size_is_refused(tmp_path):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr("a.csv", bytes(2**20))
        archive.filelist[0].file_size = 100
    (tmp_path / "data.zip").write_bytes(packed.getvalue())
    with pytest.raises(FileError, match="packed in a way"):
        read_load(tmp_path / "data.zip")


def test_a_workbook_that_understates_its_size_is_refused(tmp_path):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("[Content_Types].xml", bytes(2**20))
        archive.filelist[0].file_size, archive.filelist[0].CRC = 100, zlib.crc32(bytes(100))
    (tmp_path / "data.xlsx").write_bytes(packed.getvalue())
    with pytest.raises(FileError, match=r"damaged|unpacks to more"):
        read_load(tmp_path / "data.xlsx")


def test_two_times_far_apart_do_not_become_a_huge_record(tmp_path):
    times = [
        "1900-01-01 00:00:00",
        "1900-01-01 00:00:01",
        "1900-01-01 00:00:02",
        "2100-01-01 00:00:00",
    ]
    (tmp_path / "data.csv").write_text("time,load (kW)\n" + "".join(f"{t},1\n" for t in times))
    with pytest.raises(FileError):
        read_load(tmp_path / "data.csv")
