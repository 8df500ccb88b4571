"""The parts of packaging/ that need no build. packaging/check_bundle.py tries the bundle itself."""

import configparser
import importlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
FONT = next(Path("/usr/share/fonts").rglob("DejaVuSans.ttf"), None)


@pytest.fixture
def notices(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "packaging")
    return importlib.import_module("notices")


@pytest.mark.parametrize(
    ("licence", "barred"),
    [
        ("MIT", False),
        ("LGPL-2.1-or-later", False),
        ("LGPL-3.0-only OR GPL-2.0-only OR GPL-3.0-only", False),
        ("GPL-3.0-or-later WITH GCC-exception-3.1", False),
        ("GNU Lesser General Public License v3 (LGPLv3)", False),
        ("GPL-2.0-only OR GPL-3.0-only", True),
        ("MIT AND GPL-3.0-or-later", True),
        ("AGPL-3.0-only", True),
        ("GPLv3", True),
        ("GNU General Public License v2 (GPLv2)", True),
    ],
)
def test_which_licences_are_barred(notices, licence, barred):
    assert notices.is_gpl(licence) == barred


def test_a_bundled_file_brings_its_packages_notice(notices):
    click = Path(importlib.import_module("click").__file__)
    parts = {part.name: part for part in notices.parts_of({click})}
    assert "numpy" not in parts
    assert "Pallets" in parts["click"].texts[0].read_text(encoding="utf-8")


def test_a_gpl_library_stops_the_build(notices, tmp_path):
    (library := tmp_path / "libreadline.so.8").touch()
    with pytest.raises(SystemExit, match=r"libreadline \(GPL"):
        notices.write(tmp_path / "licences", [(library.name, str(library), "BINARY")])


@pytest.mark.skipif(sys.platform != "linux", reason="desktop entries are Linux's")
def test_the_menu_entry_is_added_and_removed(tmp_path):
    folder, data = tmp_path / "my $tick 100%", tmp_path / "data"
    shutil.copytree(ROOT / "packaging" / "desktop", folder)
    shutil.copy(ROOT / "resources" / "icons" / "ui" / "windwright.svg", folder)
    (folder / "windwright-studio").touch()
    script, variables = (
        ["sh", folder / "add-to-menu.sh"],
        {**os.environ, "XDG_DATA_HOME": str(data)},
    )
    subprocess.run(script, env=variables, check=True)
    entry = configparser.RawConfigParser()
    entry.read(data / "applications" / "windwright.desktop", encoding="utf-8")
    # The Desktop Entry Specification: a dollar sign takes two backslashes, a percent sign doubles.
    assert entry["Desktop Entry"]["Exec"] == rf'"{tmp_path}/my \\$tick 100%%/windwright-studio" %f'
    assert list(data.rglob(entry["Desktop Entry"]["Icon"] + ".svg"))
    subprocess.run([*script, "--remove"], env=variables, check=True)
    assert not any(path.is_file() for path in data.rglob("*"))


@pytest.mark.skipif(not FONT, reason="needs DejaVu Sans to stand for the bundle's")
def test_the_shipped_font_serves_a_machine_with_none(tmp_path):
    (fonts := tmp_path / "windwright_resources" / "fonts").mkdir(parents=True)
    (fonts.parent / "__init__.py").touch()
    shutil.copy(FONT, fonts)
    (tmp_path / "none.conf").write_text(f"<fontconfig><cachedir>{tmp_path}</cachedir></fontconfig>")
    probe = """
from PySide6.QtGui import QFontDatabase, QFontInfo, QGuiApplication
from windwright_studio.fonts import load_fonts
application = QGuiApplication(["probe", "-platform", "offscreen"])
print(QFontDatabase.hasFamily("DejaVu Sans"), load_fonts(), QFontInfo(application.font()).family())
"""
    variables = {**os.environ, "FONTCONFIG_FILE": str(tmp_path / "none.conf")}
    said = subprocess.check_output([sys.executable, "-c", probe], cwd=tmp_path, env=variables)
    assert said.strip() == b"False DejaVu Sans DejaVu Sans"
