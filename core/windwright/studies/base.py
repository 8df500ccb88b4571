"""The class that every kind of study extends, and the register of kinds."""

from collections.abc import Iterator, Mapping
from typing import Any, ClassVar

from windwright.design.kinds import all_kinds
from windwright.design.model import Design
from windwright.design.schema import Schema, Text
from windwright.studies.bench import Bench
from windwright.studies.parameters import Figures, Settings
from windwright.studies.result import StudyResult

_KINDS: dict[str, type["Study"]] = {}


class Study(Schema):
    """A kind of study. A subclass that sets ``kind`` is registered under that name.

    The first line of its docstring is its help.
    """

    kind: ClassVar[str]
    label: ClassVar[str]
    starter: ClassVar[Mapping[str, Any]] = {}
    """What the studio writes into a new study of this kind."""
    overrides: ClassVar[bool] = False
    """Whether its result is the same whatever the design holds for what all its rows change."""

    set = Settings("Changes that hold throughout the study", label="First set", group="More")
    show = Figures(
        "Further figures for each design, such as '= diesel.hours'", label="Also show", group="More"
    )
    note = Text("Your own remarks", default="", group="More")

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if "kind" in vars(cls):
            _KINDS[cls.kind] = cls

    def mistakes(self, design: Design) -> Iterator[tuple[str, str]]:
        """What does not suit this design, as (parameter, message). It runs nothing."""
        return iter(())

    def count(self, design: Design) -> int:
        """How many runs it takes, at most."""
        raise NotImplementedError

    def run(self, bench: Bench) -> StudyResult:
        """Its summary must hold ``rows``. If the bench is cancelled, it gives what it has."""
        raise NotImplementedError


def study_kinds() -> Mapping[str, type[Study]]:
    """Every kind of study by name, those of other installed packages included."""
    all_kinds()
    return _KINDS
