"""The design: exactly what the user wrote, mistakes included, so that it can always be saved."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from windwright.design import formula
from windwright.design.kinds import all_kinds
from windwright.design.record import Record
from windwright.errors import BadValueError, suggestion

SECTIONS = ("site", "run", "economics")
RESERVED = (*SECTIONS, "costs", "system", "wires")
LONGEST_NAME = 80


@dataclass(frozen=True)
class Part:
    """One component of a design: its kind and the parameters written for it."""

    kind: str
    values: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Wire:
    """Each end is a component's name, or ``name.port`` where more than one port would fit."""

    source: str
    target: str
    values: Mapping[str, Any] = field(default_factory=dict)
    """Any of give_priority, take_priority, weight and when."""

    @property
    def components(self) -> tuple[str, str]:
        return self.source.partition(".")[0], self.target.partition(".")[0]

    def __str__(self) -> str:
        return f"{self.source} → {self.target}"


@dataclass(frozen=True)
class Note:
    """A remark on the canvas."""

    text: str
    x: float = 0.0
    y: float = 0.0


@dataclass
class Design:
    """A system to simulate.

    Its methods replace values and never change one in place, so ``copy()`` is cheap and a copy
    is safe to hand to another thread. Values are checked by ``check`` and ``simulate``.
    """

    title: str = ""
    description: str = ""
    components: dict[str, Part] = field(default_factory=dict)
    wires: list[Wire] = field(default_factory=list)
    site: Mapping[str, Any] = field(default_factory=dict)
    run: Mapping[str, Any] = field(default_factory=dict)
    economics: Mapping[str, Any] = field(default_factory=dict)
    studies: dict[str, Mapping[str, Any]] = field(default_factory=dict)
    records: dict[str, Record] = field(default_factory=dict)
    layout: dict[str, tuple[float, float]] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    report: Mapping[str, Any] = field(default_factory=dict)
    """What the user chose about its report. A run ignores it."""
    folder: Path = field(default=Path(), compare=False)
    """Where the files that it names are looked for."""

    def copy(self) -> "Design":
        """A copy that can be changed without changing this one."""
        return replace(
            self,
            components=dict(self.components),
            wires=list(self.wires),
            studies=dict(self.studies),
            records=dict(self.records),
            layout=dict(self.layout),
            notes=list(self.notes),
        )

    def add(self, name: str, kind: str, /, **values: Any) -> None:
        """Add a component: ``design.add("bank", "battery", capacity=300)``."""
        self._check_new(name)
        self.components[name] = Part(kind, _plain(values))

    def remove(self, name: str) -> None:
        """Remove a component and its wires."""
        self._part(name)
        del self.components[name]
        self.layout.pop(name, None)
        self.wires = [wire for wire in self.wires if name not in wire.components]

    def connect(self, source: str, target: str, /, **values: Any) -> Wire:
        """Add a wire: ``design.connect("bus", "clinic", give_priority=1)``."""
        self.wires.append(Wire(source, target, _plain(values)))
        return self.wires[-1]

    def disconnect(self, source: str, target: str) -> None:
        """Remove every wire from one component, or port, to another."""
        ends = (source, target)
        self.wires = [w for w in self.wires if ends not in (w.components, (w.source, w.target))]

    def values_of(self, owner: str) -> Mapping[str, Any]:
        """The parameters written for a component, or for site, run or economics."""
        values: Mapping[str, Any] = (
            getattr(self, owner) if owner in SECTIONS else self._part(owner).values
        )
        return values

    def get(self, path: str) -> Any:
        """What is written at a path such as ``battery.capacity``, or None."""
        owner, *keys = _split(path)
        value: Any = self.values_of(owner)
        for key in keys:
            value = value.get(key) if isinstance(value, Mapping) else None
        return value

    def set(self, path: str, value: Any) -> None:
        """Write a value at a path such as ``battery.capacity``. None restores the default."""
        owner, *keys = _split(path)
        self._write(owner, _with(self.values_of(owner), keys, _plain(value)))

    def rename(self, old: str, new: str) -> None:
        """Rename a component. Wires, formulas and studies follow."""
        self._part(old)
        if new == old:
            return
        self._check_new(new)

        def path(text: str) -> str:
            name, dot, rest = text.partition(".")
            return new + dot + rest if name == old else text

        def formulas(values: Any, hidden: Any = ()) -> Any:
            return _map_texts(
                values,
                lambda t: formula.rename(t, old, new, hidden) if formula.is_formula(t) else t,
            )

        for name, part in self.components.items():
            own = all_kinds()[part.kind].parameters if part.kind in all_kinds() else ()
            self._write(name, formulas(part.values, own))
        for section in SECTIONS:
            self._write(section, formulas(self.values_of(section)))
        self.wires = [Wire(path(w.source), path(w.target), formulas(w.values)) for w in self.wires]
        self.studies = {n: _follow(formulas(study), path) for n, study in self.studies.items()}
        self.components = {path(name): part for name, part in self.components.items()}
        self.layout = {path(name): place for name, place in self.layout.items()}

    def add_record(self, wanted_name: str, record: Record) -> str:
        """Hold a record, unless the same is held already. Gives the name that it is held by."""
        name, count = wanted_name or "data", 1
        while self.records.get(name, record) != record:
            count += 1
            name = f"{wanted_name} {count}"
        self.records[name] = record
        return name

    def free_name(self, wanted: str) -> str:
        """``wanted``, or the first of ``wanted_2``, ``wanted_3`` ... that is not in use."""
        name, count = wanted, 1
        while name in self.components or name in RESERVED:
            count += 1
            name = f"{wanted[: LONGEST_NAME - 6]}_{count}"
        return name

    def _write(self, owner: str, values: Mapping[str, Any]) -> None:
        if owner in SECTIONS:
            setattr(self, owner, values)
        else:
            self.components[owner] = Part(self.components[owner].kind, values)

    def _part(self, name: str) -> Part:
        if name not in self.components:
            known = [*self.components, *SECTIONS]
            raise BadValueError(f"there is no component '{name}'{suggestion(name, known)}")
        return self.components[name]

    def _check_new(self, name: str) -> None:
        check_name(name)
        if name in self.components:
            raise BadValueError(f"there is already a component named '{name}'")


def check_name(name: str) -> None:
    """Refuse a name that paths or formulas could not spell."""
    if name in RESERVED:
        raise BadValueError(f"the name '{name}' is reserved; choose another")
    if not name or name != name.strip() or len(name) > LONGEST_NAME:
        raise BadValueError(f"a name has 1 to {LONGEST_NAME} characters and no space at its ends")
    if "." in name or "`" in name or min(name) < " ":
        raise BadValueError(f"the name {name!r} may not hold a full stop, a ` or a line break")


def _split(path: str) -> list[str]:
    parts = path.split(".")
    if len(parts) < 2 or not all(parts):
        raise BadValueError(f"'{path}' is not a path such as battery.capacity")
    return parts


def _with(table: Any, keys: list[str], value: Any) -> dict[str, Any]:
    changed = dict(table) if isinstance(table, Mapping) else {}
    if len(keys) > 1:
        changed[keys[0]] = _with(changed.get(keys[0]), keys[1:], value)
    elif value is None:
        changed.pop(keys[0], None)
    else:
        changed[keys[0]] = value
    return changed


def _plain(value: Any) -> Any:
    """A private copy, made of the types that a design file holds."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, Mapping):
        return {key: _plain(each) for key, each in value.items() if each is not None}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    return str(value) if isinstance(value, Path) else value


def _map_texts(value: Any, change: Callable[[str], str]) -> Any:
    if isinstance(value, Mapping):
        return {k: each if k == "note" else _map_texts(each, change) for k, each in value.items()}
    if isinstance(value, list):
        return [_map_texts(each, change) for each in value]
    return change(value) if isinstance(value, str) else value


def _follow(value: Any, path: Callable[[str], str], key: str = "") -> Any:
    """A study names parameters by dotted keys, and components under a few plain ones."""
    if isinstance(value, Mapping):
        return {path(k) if "." in k else k: _follow(each, path, k) for k, each in value.items()}
    if isinstance(value, list):
        return [_follow(each, path, key) for each in value]
    if isinstance(value, str) and not formula.is_formula(value):
        return path(value) if key in ("store", "load", "turbine") or "." in value else value
    return value
