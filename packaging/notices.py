"""The licences of everything in a bundle, found from the files that really go into it."""

import re
import shutil
import subprocess
import sys
import sysconfig
import textwrap
from collections.abc import Iterable
from importlib.metadata import Distribution, distribution, distributions
from pathlib import Path
from typing import NamedTuple

from building import HERE, ROOT

LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
STANDARD_TEXTS = (
    *("LGPL-3.0", "GPL-3.0", "LGPL-2.1", "AFL-2.1", "Apache-2.0", "MPL-2.0", "CC0-1.0"),
    *("BSD-2-Clause", "BSD-3-Clause", "MIT", "FTL", "ICU", "IJG", "Libpng", "Zlib"),
)
"""For the parts that name a licence without bringing its text."""
OWN_TERMS = {
    "pyinstaller": "GPL-2.0-or-later WITH Bootloader-exception",
    "pyinstaller-hooks-contrib": "Apache-2.0",  # Only its run-time hooks are bundled.
}
SYSTEM_LIBRARIES = {
    r"lib(X|xcb|xkbcommon|brotli|expat|ffi|fontconfig)": "MIT or like it",
    r"lib(stdc\+\+|gcc_s|gomp)\.": "GPL-3.0-or-later WITH GCC-exception-3.1",
    r"lib(glib|gthread|gcrypt|gpg-error|systemd)\b": "LGPL-2.1-or-later",
    r"lib(cap|zstd)\.": "BSD-3-Clause OR GPL-2.0-only",
    r"lib(bsd|bz2|lz4|md|mpdec|pcre2?|uuid)\b": "BSD or like it",
    r"lib(crypto|ssl)\b": "Apache-2.0",
    r"lib(z|png\d*|lzma)\.": "Zlib, Libpng or 0BSD",
    r"libdbus-": "AFL-2.1 OR GPL-2.0-or-later",
    r"libfreetype\.": "FTL OR GPL-2.0-or-later",
    r"lib(readline|history|gdbm)": "GPL-3.0-or-later",
    r"(?i:api-ms-win|ucrtbase|vcruntime|msvcp)": "Microsoft's terms for redistributables",
}
UNKNOWN = "UNKNOWN"


class Part(NamedTuple):
    name: str
    version: str
    licence: str
    texts: list[Path]


def is_gpl(licence: str) -> bool:
    """Whether these terms leave no choice but a GPL with no exception for programs that use it."""
    choices = re.split(r" OR |; ", licence)
    strong = r"\bA?GPL(?![\w.+-]* WITH )|GNU (Affero )?General Public"
    either = all if " AND " not in licence else any  # With both signs, a person must judge.
    return either(re.search(strong, choice) for choice in choices)


def write(folder: Path, entries: Iterable[tuple[str, str, str]]) -> None:
    parts = parts_of({Path(source) for _, source, _ in entries if Path(source or "").is_file()})
    if barred := [f"{part.name} ({part.licence})" for part in parts if is_gpl(part.licence)]:
        sys.exit(f"The bundle must hold nothing under the GPL, but has: {', '.join(barred)}")
    for part in parts:
        if part.licence == UNKNOWN or not (part.texts or "LGPL-3.0" in part.licence):
            print(f"Check the licence of {part.name} before you pass this bundle on.")
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "texts").mkdir(parents=True)
    for name in STANDARD_TEXTS:
        shutil.copy(distribution("spdx").locate_file(f"spdx/data/{name}.txt"), folder / "texts")
    for part in parts:
        if texts := [
            f"{'=' * 20} {path.name}\n\n".encode() + path.read_bytes() for path in part.texts
        ]:
            (folder / f"{part.name}.txt").write_bytes(b"\n\n".join(texts))
    lines = [f"{part.name:<30} {part.version:<18} {part.licence}" for part in parts]
    preface = (HERE / "notices.txt").read_text(encoding="utf-8")
    (folder / "NOTICES.txt").write_text(preface + "\n".join(lines) + "\n", encoding="utf-8")


def parts_of(sources: set[Path]) -> list[Part]:
    fonts = {path for path in sources if "dejavu" in path.name.lower()}
    parts = [
        Part("Python", sys.version.split()[0], "PSF-2.0", _python_licence()),
        Part("DejaVu fonts", "", "Bitstream-Vera", [path for path in fonts if not path.suffix]),
    ]
    left = {path.resolve() for path in sources - fonts}
    for package in distributions():
        home = Path(package.locate_file("")).resolve()
        files = {home / file for file in package.files or ()}
        if files & left or package.name == "pyinstaller":  # Its bootloader is in no list.
            parts.append(_package(package))
        left -= files
    homes = (Path(sysconfig.get_path("stdlib")).resolve(), ROOT)
    for path in left:
        is_library = re.search(r"\.(so|dll|dylib)\b", path.name, re.IGNORECASE)
        ours = "python" in path.name.lower() or any(map(path.is_relative_to, homes))
        if is_library and not ours:
            parts.append(_system_library(path))
    return sorted(parts, key=lambda part: part.name.lower())


def _python_licence() -> list[Path]:
    places = (sysconfig.get_path("stdlib"), sys.base_prefix)
    return [path for place in places if (path := Path(place, "LICENSE.txt")).is_file()][:1]


def _package(package: Distribution) -> Part:
    facts = package.metadata
    classes = [each for each in facts.get_all("Classifier", []) if each.startswith("License ::")]
    licence = (
        OWN_TERMS.get(package.name)
        or facts.get("License-Expression")
        or "; ".join(each.rpartition(":: ")[2] for each in classes)
        or textwrap.shorten(facts.get("License") or UNKNOWN, 80)
    )
    texts = [
        Path(file.locate())
        for file in package.files or ()
        if LICENCE_FILE.search(str(file)) and not file.suffix.startswith(".py")
    ]
    return Part(package.name, package.version, licence, texts)


def _system_library(path: Path) -> Part:
    terms = (licence for start, licence in SYSTEM_LIBRARIES.items() if re.match(start, path.name))
    name, _, version = path.name.partition(".so.")
    if shutil.which("dpkg"):
        owners = [line.partition(":")[0] for line in _lines("dpkg", "--search", f"*/{path.name}")]
        texts = [Path("/usr/share/doc", owner, "copyright") for owner in owners[:1]]
    else:
        texts = list(map(Path, _lines("rpm", "--query", "--licensefiles", "--file", path)))
    return Part(
        name,
        version and f"so.{version}",
        next(terms, UNKNOWN),
        [text for text in texts if text.is_file()],
    )


def _lines(program: str, *arguments: str | Path) -> list[str]:
    if not shutil.which(program):
        return []
    return subprocess.run([program, *arguments], capture_output=True, text=True).stdout.splitlines()
