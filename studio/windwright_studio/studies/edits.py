"""Reading and changing a study's table. Each change is one labelled undo step."""

from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any

from windwright import Design
from windwright.design.model import LONGEST_NAME
from windwright.errors import BadValueError
from windwright.studies.base import Study, study_kinds
from windwright.studies.parameters import ByPath, Scenarios, by_path
from windwright_studio.workspace import Workspace


def kind_of(design: Design, name: str) -> type[Study] | None:
    return study_kinds().get(str(design.studies.get(name, {}).get("kind")))


def table_of(design: Design, name: str) -> dict[str, Any]:
    """A study as written, with each path as one key however its file spelt it."""
    table, kind = dict(design.studies.get(name, {})), kind_of(design, name)
    for key, parameter in kind.parameters.items() if kind else ():
        if not isinstance(raw := table.get(key), Mapping):
            continue
        if isinstance(parameter, ByPath):
            table[key] = by_path(raw)
        elif isinstance(parameter, Scenarios):
            table[key] = {n: by_path(s) if isinstance(s, Mapping) else s for n, s in raw.items()}
    return table


def with_value(table: Any, keys: Sequence[str], raw: Any) -> dict[str, Any]:
    """A copy with a value at some depth. None removes it."""
    copy, (key, *rest) = dict(table) if isinstance(table, Mapping) else {}, keys
    copy[key] = with_value(copy.get(key), rest, raw) if rest else raw
    return {name: value for name, value in copy.items() if value is not None}


def renamed(table: Mapping[str, Any], old: str, new: str) -> dict[str, Any]:
    if new != old and new in table:
        raise BadValueError(f"the name '{new}' is taken")
    return {new if name == old else name: value for name, value in table.items()}


def free_name(wanted: str, *taken: Mapping[str, Any]) -> str:
    names = (wanted if number == 1 else f"{wanted} {number}" for number in count(1))
    return next(name for name in names if not any(name in each for each in taken))


def add(workspace: Workspace, kind: type[Study], **values: Any) -> None:
    document, studies = workspace.document, workspace.studies
    name = free_name(kind.label.lower(), document.design.studies, studies.finished)
    with document.editing(f"Add the study {name}") as draft:
        draft.design.studies[name] = {"kind": kind.kind, **kind.starter, **values}
    studies.choose(name)


def rename(workspace: Workspace, old: str, new: str) -> None:
    if not new or len(new) > LONGEST_NAME or not new.isprintable():
        raise BadValueError(f"a study's name has 1 to {LONGEST_NAME} characters, on one line")
    with workspace.document.editing(f"Rename the study {old} to {new}") as draft:
        draft.design.studies = renamed(draft.design.studies, old, new)
        workspace.studies.follow_renaming(old, new)
    workspace.studies.choose(new)


def run(workspace: Workspace) -> None:
    """Run the study in hand, if it is ready. Either way it is shown."""
    studies = workspace.studies
    studies.choose(name := studies.in_hand)
    if name and not studies.running and not studies.verdict(name).problems:
        studies.run(name, str(workspace.settings.value("scheduler", "")))


def delete(workspace: Workspace, name: str) -> None:
    if name in workspace.studies.running:
        workspace.studies.cancel()
    with workspace.document.editing(f"Delete the study {name}") as draft:
        del draft.design.studies[name]


def about(kind: type[Study]) -> str:
    return (kind.__doc__ or "").strip().partition("\n")[0]
