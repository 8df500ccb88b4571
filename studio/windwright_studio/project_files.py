"""New, open and save, and the list of recent files. Nothing is discarded unasked."""

import re
from collections.abc import Iterable
from concurrent.futures import Future
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

import windwright
from windwright import Design, DesignError, FileError, Result, StudyResult
from windwright.design import layout
from windwright.errors import TooLargeError
from windwright.files.examples import EXAMPLE_PREFIX
from windwright.files.opening import PROJECT_SUFFIXES
from windwright.files.toml import decode
from windwright_studio import dialogs
from windwright_studio.dialogs import Button
from windwright_studio.widgets import finish_typing
from windwright_studio.workspace import Workspace

MOST_RECENT = 8
OPENABLE = "Projects and designs (*.h5 *.hdf5 *.toml);;All files (*)"
SAVABLE = "Project, with its data and results (*.h5);;Design, as text (*.toml)"
_TOML_TEXTS = (r'"{3}(?:\\.|[^\\])*?"{3}', "'{3}.*?'{3}", r'"(?:\\.|[^"\\\n])*"', r"'[^'\n]*'")


class ProjectFiles:
    def __init__(self, workspace: Workspace, window: QWidget) -> None:
        self._workspace, self._document, self._window = workspace, workspace.document, window
        self.stamp = ""
        """How the document's file stood on disk when it was last read or written here."""
        self._work, self._saved = workspace.file_work, True

    def new(self) -> None:
        if self.may_discard():
            self._document.open(Design())

    def choose_and_open(self) -> None:
        settings = self._workspace.settings
        if path := dialogs.file_to_open(self._window, settings, "Open a project", OPENABLE):
            self.open(str(path))

    def open(self, source: str) -> None:
        """A file, or ``example:NAME``. If it cannot be read, the open design stays as it is."""
        if not self.may_discard():
            return
        with self._workspace.reporting():
            stamp, doing = _stamp(Path(source)), f"Opening {Path(source).name}…"
            design = self._work.result_of(doing, partial(_read, source))
            if source.startswith(EXAMPLE_PREFIX):
                self._document.open(design, source.removeprefix(EXAMPLE_PREFIX))
                return
            path, self.stamp = Path(source).absolute(), stamp
            # Saving over a design written by hand would lose its comments, so Save asks for a name.
            self._document.open(design, path.stem, path if _is_project(path) else None)
            self._remember(path)
            with self._workspace.reporting("The results of its studies are lost"):
                results = self._work.result_of(doing, partial(windwright.load_studies, path))
                self._workspace.studies.restore(results)

    def save(self) -> bool:
        """Whether saving has begun. It goes on in the background, as does ``save_as``."""
        self._work.wait()  # Else a save of its own would be taken for someone else's change.
        if not (path := self._document.path):
            return self.save_as()
        if _stamp(path) in ("", self.stamp):
            return self._begin_saving(path)
        answer = dialogs.ask(
            self._window,
            f"{path.name} has been changed outside this window.",
            "Saving over it would lose those changes.",
            *(Button.Save, Button.Yes, Button.Cancel),
            Save="Save under another name…",
            Yes="Replace it",
        )
        if answer == Button.Save:
            return self.save_as(" (mine)")
        return answer == Button.Yes and self._begin_saving(path)

    def save_as(self, mark: str = "") -> bool:
        name, settings = f"{self._document.name}{mark}.h5", self._workspace.settings
        path = dialogs.file_to_save(self._window, settings, "Save the project", name, SAVABLE)
        return path is not None and self._may_lose_comments(path) and self._begin_saving(path)

    def _may_lose_comments(self, path: Path) -> bool:
        if _is_project(path) or not _has_comments(path):
            return True
        answer = dialogs.ask(
            self._window,
            f"{path.name} has comments that were written by hand.",
            "Saving over it would lose them. Save under another name to keep them.",
            *(Button.Cancel, Button.Yes),
            Yes="Replace it",
        )
        return answer == Button.Yes

    def save_to(self, path: Path) -> bool:
        """Save, and wait to see whether that worked."""
        return self._begin_saving(path) and self._await_saving()

    def _begin_saving(self, path: Path) -> bool:
        finish_typing(self._window)
        self._work.wait()
        design, studies = self._document.design, self._workspace.studies
        outcome, finished = self._workspace.simulation.current, dict(studies.finished)

        def end(writing: Future[list[str]]) -> None:
            with self._workspace.reporting("Not saved"):
                missing, self._saved, self.stamp = writing.result(), True, _stamp(path)
                same = self._document.design is design and studies.finished == finished
                self._document.mark_saved(path, up_to_date=same)
                self._remember(path)
                but = f", but without the results of {', '.join(missing)}" if missing else ""
                why = ": too many rows" if _is_project(path) else ": only an .h5 file holds them"
                self._workspace.tell(f"Saved {path.name}{but and but + why}", failure=bool(missing))

        write = partial(
            _write, path, design, outcome.result if outcome else None, studies.to_save()
        )
        self._saved = False
        self._work.start(f"Saving {path.name}…", write, end)
        return True

    def _await_saving(self) -> bool:
        """False if a save is under way and then fails."""
        under_way = bool(self._work.doing)
        self._work.wait()
        return self._saved or not under_way

    def may_discard(self) -> bool:
        """Whether the open design may go: it is unchanged, or now saved, or the user says so."""
        finish_typing(self._window)
        if not self._await_saving():
            return False
        if self._workspace.studies.running and not self._may_abandon_study():
            return False
        if not self._document.modified:
            return True
        answer = dialogs.ask(
            self._window,
            f"Save the changes to {self._document.name}?",
            "They will be lost otherwise.",
            *(Button.Save, Button.Discard, Button.Cancel),
        )
        if answer == Button.Save:
            return self.save() and self._await_saving()
        return answer == Button.Discard

    def _may_abandon_study(self) -> bool:
        answer = dialogs.ask(
            self._window,
            f"The study {self._workspace.studies.running[-1]} is still running.",
            "Its rows will be lost. To keep those that have finished, cancel it and save first.",
            *(Button.Cancel, Button.Discard),
            Cancel="Let it run",
            Discard="Abandon it",
        )
        return answer == Button.Discard

    def recent(self) -> list[str]:
        return str(self._workspace.settings.value("recent", "")).splitlines()

    def _remember(self, path: Path) -> None:
        paths = list(dict.fromkeys([str(path), *self.recent()]))[:MOST_RECENT]
        self._workspace.settings.setValue("recent", "\n".join(paths))


def _read(source: str) -> Design:
    design = layout.complete(windwright.load(source))
    with suppress(DesignError):  # The run names each file that cannot be read.
        design = windwright.embed(design)
    return design


def _write(
    path: Path, design: Design, result: Result | None, results: Iterable[StudyResult]
) -> list[str]:
    """Gives the studies whose results the file cannot hold. They must not cost the design."""
    studies, missing = {each.name: each for each in results}, list[str]()
    if not _is_project(path):
        windwright.save(path, design)
        return list(studies)
    while True:
        try:
            windwright.save(path, design, result, studies=studies.values())
            return missing
        except TooLargeError:
            if not studies:
                raise
            largest = max(studies, key=lambda name: len(studies[name].rows))
            missing.append(studies.pop(largest).name)


def _stamp(path: Path) -> str:
    """Text that changes when the file does, and is empty if there is no file."""
    with suppress(OSError, ValueError):
        status = path.stat()
        return f"{status.st_mtime_ns} {status.st_size}"
    return ""


def _has_comments(path: Path) -> bool:
    with suppress(OSError, FileError):
        return "#" in re.sub("|".join(_TOML_TEXTS), "", decode(path.read_bytes()), flags=re.DOTALL)
    return False


def _is_project(path: Path) -> bool:
    return path.suffix.lower() in PROJECT_SUFFIXES
