"""Builds the bundle, works it as a user would on a bare machine, and prints its size and times.

Linux only. It needs unshare, Xvfb, xdotool and pdftotext. What it made is left in OUTPUT/check.
"""

import argparse
import gzip
import json
import shutil
import subprocess
import sys
import tempfile
import time
from datetime import datetime, timedelta
from pathlib import Path
from statistics import median_low

import bundle
from bare_machine import BareMachine, Screen, in_namespaces, workers_of
from building import BUNDLE_NAME, ROOT, environment, megabytes
from studio_user import StudioUser

TOOLS = ("unshare", "Xvfb", "xdotool", "pdftotext")
VILLAGE = "example:island-village"
LONG_STUDY = """
[studies.long]
kind = "sweep"
vary = { "turbine.count" = [1, 2, 3], "battery.capacity" = { min = 0, max = 1200, step = 1 } }
"""
STARTS = 3


def require(holds: object, claim: str) -> None:
    print(f"{'ok' if holds else 'FAILED':<7}{claim}", flush=True)
    if not holds:
        sys.exit(1)


class Trial:
    def __init__(self, output: Path, scratch: Path) -> None:
        self.archive = output / f"{BUNDLE_NAME}.tar.gz"
        subprocess.run(["tar", "--no-same-owner", "-xf", self.archive, "-C", scratch], check=True)
        self.machine = BareMachine(scratch / "root", scratch / BUNDLE_NAME)
        self.machine.plug_in("/media/stick/windwright")
        self.home = self.machine.home
        self.screen = Screen(output / "check")
        self.python = environment(output / "work" / "environment")
        self.figures: dict[str, object] = {
            "Folder": f"{megabytes(self.machine.bundle):.0f} MB",
            "Archive": f"{megabytes(self.archive):.0f} MB",
        }

    def unfrozen(self, *arguments: str) -> str:
        """What the same code gives under a plain Python, outside the bare machine."""
        command = [self.python, "-I", *arguments]
        return subprocess.check_output(command, cwd=self.home, encoding="utf-8")

    def agrees(self, *arguments: str) -> bool:
        """Whether the bundle's command line gives the same figures as the plain one."""
        frozen = self.machine.windwright(*arguments, "--json")
        return json.loads(frozen) == json.loads(
            self.unfrozen("-m", "windwright", *arguments, "--json")
        )

    def pdf_has(self, name: str, *words: str) -> bool:
        text = subprocess.check_output(["pdftotext", self.home / name, "-"], encoding="utf-8")
        return all(word in " ".join(text.split()) for word in words)

    def studio(self) -> None:
        with StudioUser(self.machine, self.screen, VILLAGE) as user:
            self.figures["Very first start, to results"] = user.to_rest
            self.screen.photograph("studio")
            user.save("village.h5")
            user.write_report("village.pdf")
            user.read_manual()
        reading = "from windwright import *; print(load_result('village.h5')['costs.net_present'])"
        saved = float(self.unfrozen("-c", reading))
        costs = json.loads(self.unfrozen("-m", "windwright", "run", VILLAGE, "--json"))["costs"]
        require(saved == costs["net_present"], "the studio ran an example and saved its results")
        in_pdf = self.pdf_has("village.pdf", "Island village", f"{saved:,.0f}")
        require(in_pdf, "the studio wrote its PDF, with the run's cost in it")

    def move(self) -> None:
        def cache() -> dict[Path, int]:
            return {path: path.stat().st_mtime_ns for path in self.home.rglob("*.nb[ci]")}

        before = cache()
        self.machine.plug_in("/media/Clé USB/wind wright")
        self.machine.windwright("run", "village.h5")
        require(before and cache() == before, "the compiled engine outlived a move of the folder")

    def start_times(self) -> None:
        users = []
        for _ in range(STARTS):
            with StudioUser(self.machine, self.screen, VILLAGE) as user:
                users.append(user)
        self.figures["Start, to the window"] = median_low(user.to_window for user in users)
        self.figures["Start, to results"] = median_low(user.to_rest for user in users)

    def examples(self) -> None:
        for file in sorted((self.machine.bundle / "examples").glob("*.toml")):
            require(
                self.agrees("run", f"example:{file.stem}"), f"{file.stem} gives the same figures"
            )
        for weather in ("miami", "greensboro"):
            same = self.agrees("run", VILLAGE, "--set", f"site.weather=sample:{weather}")
            require(same, f"so does the sample weather of {weather}")

    def reports(self) -> None:
        for suffix in ("pdf", "html", "xlsx", "csv", "png", "svg"):
            self.machine.windwright("report", "example:ranch-water", "-o", f"ranch.{suffix}")
        require(self.pdf_has("ranch.pdf", "m³"), "reports are written with no display")

    def data_files(self) -> None:
        hours = (datetime(2025, 1, 1) + timedelta(hours=hour) for hour in range(24 * 40))
        rows = [f"{hour:%d.%m.%Y %H:%M};{2 + hour.hour},5" for hour in hours]
        text = "\n".join(["Zeit;Zähler Außenstelle (kW)", *rows])
        (self.home / "meter.csv.gz").write_bytes(gzip.compress(text.encode("cp1252")))
        packed = self.agrees("inspect", "meter.csv.gz", "--time-zone", "Europe/Berlin")
        require(packed, "inspect reads a packed file in a code page and a time zone")
        book = "pandas.read_csv('meter.csv.gz', sep=';', decimal=',', encoding='cp1252')"
        self.unfrozen("-c", f"import pandas; {book}.to_excel('meter.xlsx', index=False)")
        require(self.agrees("inspect", "meter.xlsx"), "inspect reads a workbook")
        year = "pathlib.Path(pvlib.__file__).parent / 'data' / '12839.tm2'"
        self.unfrozen("-c", f"import pathlib, pvlib, shutil; shutil.copy({year}, 'year.tm2')")
        require(self.agrees("inspect", "year.tm2"), "inspect reads a typical year with pvlib")

    def studies(self) -> None:
        design = (self.machine.bundle / "examples" / "island-village.toml").read_text("utf-8")
        design = design.partition("[studies.")[0] + LONG_STUDY
        (self.home / "long.toml").write_text(design, encoding="utf-8")
        with StudioUser(self.machine, self.screen, "long.toml") as user:
            workers = user.run_study()
            user.save("long.h5")
        require(workers, "the studio shared a study with a second process")
        study = ("study", "long.toml", "long", "--json", "--workers")
        with (self.home / "long.json").open("w") as file:
            process, workers = self.machine.start("windwright", *study, "2", stdout=file), {}
            while process.poll() is None:
                workers |= workers_of(process.pid)
                time.sleep(0.1)
        busy = sum(workers.values())
        require(
            workers and not process.returncode, f"a second process worked {busy:.0f} s on a study"
        )
        alone = json.loads(self.unfrozen("-m", "windwright", *study, "1"))
        require(json.loads((self.home / "long.json").read_bytes()) == alone, "one core agrees")
        for name in ("sizing", "risk", "sensitivity", "robust-sizing"):
            require(
                self.agrees("study", VILLAGE, name), f"the study '{name}' gives the same figures"
            )


def try_out(output: Path, scratch: Path, quick: bool) -> None:
    trial = Trial(output, scratch)
    try:
        trial.studio()
        trial.move()
        trial.start_times()
        if not quick:
            trial.studies()
            trial.examples()
            trial.reports()
            trial.data_files()
    finally:
        trial.screen.photograph("last")
        for file in filter(Path.is_file, trial.home.iterdir()):
            shutil.copy(file, output / "check")
    for name, figure in trial.figures.items():
        print(f"{name:<30}{figure}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, default=ROOT / "dist", help="[dist]")
    parser.add_argument("--no-build", action="store_true", help="try the last build again")
    parser.add_argument("--quick", action="store_true", help="only the studio, and its times")
    parser.add_argument("--inside", type=Path, help=argparse.SUPPRESS)
    options = parser.parse_args()
    output = options.output.resolve()
    if options.inside:
        return try_out(output, options.inside, options.quick)
    if missing := [tool for tool in TOOLS if not shutil.which(tool)]:
        sys.exit(f"This needs Linux with: {', '.join(missing)}")
    if not options.no_build:
        bundle.archive(bundle.build(output))
    elif not (output / f"{BUNDLE_NAME}.tar.gz").exists():
        sys.exit(f"There is no bundle in {output} yet. Leave out --no-build.")
    shutil.rmtree(output / "check", ignore_errors=True)
    (output / "check").mkdir()
    # It is removed from out here, where nothing is mounted in it.
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(in_namespaces(sys.executable, __file__, *sys.argv[1:], "--inside", scratch))


if __name__ == "__main__":
    main()
