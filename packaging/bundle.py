"""Builds a folder, and an archive of it, that run Windwright on a machine with no Python.

It builds for the system that it runs on, in an environment of its own under the output folder.
"""

import argparse
import runpy
import shutil
import tarfile
from collections.abc import Sequence
from pathlib import Path

import building
from building import BUNDLE_NAME, HERE, ROOT, SYSTEM, pip


def build(output: Path, extensions: Sequence[str] = ()) -> Path:
    work = output / "work"
    # PyInstaller can only bundle those of Qt's system libraries that this machine has.
    runpy.run_path(str(ROOT / "run.py"))["provide_libraries"]()
    python = _install(work, extensions)
    building.run(
        *(python, "-I", "-m", "PyInstaller", "--noconfirm", "--clean", "--log-level", "WARN"),
        *("--workpath", work, "--distpath", output, HERE / "windwright.spec"),
    )
    return output / BUNDLE_NAME


def _install(work: Path, extensions: Sequence[str]) -> Path:
    # An environment is used again only for the same extensions, or an old one would be bundled.
    record, wanted = work / "extensions.txt", "\n".join(extensions)
    if record.exists() and record.read_text(encoding="utf-8") != wanted:
        shutil.rmtree(work)
    python, wheel = building.environment(work / "environment"), building.build_wheel(work)
    record.write_text(wanted, encoding="utf-8")
    pip(python, "install", "--no-deps", "--force-reinstall", wheel)
    pip(python, "install", f"{wheel}[bundle]", *extensions)
    return python


def archive(folder: Path) -> Path:
    if SYSTEM == "windows":  # Elsewhere a zip file would lose the permission to run.
        return Path(shutil.make_archive(str(folder), "zip", folder.parent, folder.name))
    path = folder.with_name(f"{folder.name}.tar.gz")
    with tarfile.open(path, "w:gz", compresslevel=6) as file:
        file.add(folder, folder.name)
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, default=ROOT / "dist", help="[dist]")
    parser.add_argument(
        "--with",
        dest="extensions",
        action="append",
        default=[],
        metavar="PACKAGE",
        help="also bundle this package of components",
    )
    options = parser.parse_args()
    folder = build(options.output.resolve(), options.extensions)
    for path in (folder, archive(folder)):
        print(f"{path}: {building.megabytes(path):.0f} MB")


if __name__ == "__main__":
    main()
