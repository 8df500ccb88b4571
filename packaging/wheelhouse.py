"""Gathers Windwright and all its libraries as wheels, for pip on a machine with no network.

The wheels suit the system and the Python version that run this.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import building
from building import pip

PYTHON = "{}.{}".format(*sys.version_info)
INSTRUCTIONS = """\
Windwright {version} for Python {python} on {target}. In this folder, with no network:

    python -m pip install --no-index --find-links . "{wanted}"

Then start windwright-studio, or windwright --help.
"""


def gather(folder: Path, extras: str) -> None:
    shutil.rmtree(folder, ignore_errors=True)  # pip would choose among older wheels.
    wheel = building.build_wheel(folder)
    pip(sys.executable, "wheel", "--wheel-dir", folder, f"{wheel}{extras}")
    text = INSTRUCTIONS.format(
        version=building.VERSION,
        python=PYTHON,
        target=building.TARGET,
        wanted=f"windwright{extras}",
    )
    (folder / "README.txt").write_text(text, encoding="utf-8")


def try_out(folder: Path, extras: str) -> None:
    """Installs into a new environment from the folder alone, and runs an example there."""
    with tempfile.TemporaryDirectory() as scratch:
        python = building.environment(Path(scratch))
        # Pip's own settings could name further places to look.
        os.environ["PIP_CONFIG_FILE"] = os.devnull
        alone = ("--isolated", "--no-index", "--no-cache-dir", "--find-links", folder)
        pip(python, "install", *alone, f"windwright{extras}")
        report = ("report", "example:island-village", "-o", "village.pdf")
        subprocess.run([python, "-I", "-m", "windwright", *report], cwd=scratch, check=True)
        manual = "from windwright_studio.manual.pages import page; page('studio.md')"
        building.run(python, "-I", "-c", manual)
    print("It installs with --no-index, runs an example and writes its PDF.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, default=building.ROOT / "dist", help="[dist]")
    parser.add_argument("--cluster", action="store_true", help="include dask.distributed")
    parser.add_argument("--check", action="store_true", help="then install from it, as a trial")
    options = parser.parse_args()
    name = f"wheelhouse-{building.VERSION}-{building.TARGET}-python{PYTHON}"
    folder, extras = options.output.resolve() / name, "[cluster]" * options.cluster
    gather(folder, extras)
    print(
        f"{folder}: {len(list(folder.glob('*.whl')))} wheels, {building.megabytes(folder):.0f} MB"
    )
    if options.check:
        try_out(folder, extras)


if __name__ == "__main__":
    main()
