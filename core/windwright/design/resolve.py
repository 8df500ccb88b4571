"""From what is written to checked values: units converted and formulas of parameters worked out."""

import pickle
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from windwright.design import formula
from windwright.design.carriers import unit_for
from windwright.design.schema import Schema, Scope
from windwright.errors import BadValueError, Problem, suggestion

LONGEST_CHAIN = 50
MOST_KNOWN = 1024

S = TypeVar("S", bound=Schema)
Written = tuple[type[Schema], Mapping[str, Any]]


_KNOWN: dict[Hashable, Schema] = {}
"""Owners that depend on nothing but their own values. Most are the same from run to run."""


def _fingerprint(owner: str, schema: type[Schema], written: Mapping[str, Any]) -> Hashable:
    """Equal only for the same values of the same types. None if they are not worth keeping."""
    try:
        content = pickle.dumps(written)
    except (pickle.PicklingError, TypeError, AttributeError, RecursionError):
        return None
    key: tuple[object, ...] = (owner, schema, content)
    return key if len(content) < 100_000 else None


class _ReportedError(Exception):
    """A value is unusable because of a mistake that has been reported where it stands."""


class Resolver:
    """Resolves the parameters of several owners that may refer to each other.

    Mistakes gather in ``problems``, so that all of them can be reported at once.
    """

    def __init__(self, owners: Mapping[str, Written]) -> None:
        self.problems: list[Problem] = []
        self._owners = owners
        self._values: dict[tuple[str, str], Any] = {}
        self._series_numbers: dict[tuple[str, str], float] = {}
        self._pending: list[tuple[str, str]] = []
        self._looked_beyond: set[str] = set()

    def resolve(self, owner: str, schema: type[S]) -> S | None:
        """An instance with the owner's values, or None if any is wrong.

        It may be shared with other designs, so it must not be changed.
        """
        key = _fingerprint(owner, schema, self._owners[owner][1])
        if isinstance(known := _KNOWN.get(key), schema):
            return known
        instance = self._resolve(owner, schema)
        if key and instance and owner not in self._looked_beyond:
            if len(_KNOWN) >= MOST_KNOWN:
                _KNOWN.clear()
            _KNOWN[key] = instance
        return instance

    def _resolve(self, owner: str, schema: type[S]) -> S | None:
        written = self._owners[owner][1]
        values, sound = {}, True
        for name in written:
            if name not in schema.parameters:
                self.problems.append(Problem(_unknown(name, schema), owner, name))
                sound = False
                continue
            try:
                values[name] = self._value(owner, name)
            except _ReportedError:
                sound = False
        if not sound:
            return None
        instance = schema(**values)
        conflicts = [Problem(message, owner, name) for name, message in instance.conflicts()]
        self.problems += conflicts
        return None if conflicts else instance

    def calculate(self, owner: str, text: str) -> float:
        value = formula.parse(text).evaluate(lambda name: self._number(owner, name))
        assert isinstance(value, float)
        return value

    def _value(self, owner: str, name: str) -> Any:
        schema, written = self._owners[owner]
        if name not in written:
            return schema.parameters[name].default
        key = (owner, name)
        if key not in self._values:
            self._enter(key)
            try:
                scope = _OwnerScope(owner, self, self._owners[owner])
                self._values[key] = schema.parameters[name].parse(written[name], scope)
            except BadValueError as error:
                self.problems.append(Problem(str(error), owner, name))
                self._values[key] = _ReportedError
            except _ReportedError:
                self._values[key] = _ReportedError
            finally:
                self._pending.pop()
        if self._values[key] is _ReportedError:
            raise _ReportedError
        return self._values[key]

    def _enter(self, key: tuple[str, str]) -> None:
        if key in self._pending:
            loop = [".".join(each) for each in self._pending[self._pending.index(key) :]]
            raise BadValueError(f"formulas depend on each other: {' → '.join([*loop, loop[0]])}")
        if len(self._pending) >= LONGEST_CHAIN:
            raise BadValueError(f"more than {LONGEST_CHAIN} parameters follow each other in a row")
        self._pending.append(key)

    def _number(self, owner: str, name: formula.Name) -> float:
        own = self._owners[owner][0].parameters
        if len(name) == 1 and name[0] in own:
            return self._parameter_as_number(owner, name[0])
        self._looked_beyond.add(owner)
        if len(name) == 1 and name[0] in self._owners:
            name = (*name, "value")
        elif len(name) == 1 and name[0] in formula.CONSTANTS:
            return formula.CONSTANTS[name[0]]
        if name[0] not in self._owners or len(name) != 2:
            known = self._owners if len(name) > 1 else own
            raise BadValueError(
                f"'{'.'.join(name)}' is not a parameter{suggestion(name[0], known)}"
            )
        return self._parameter_as_number(*name)

    def _following(self, owner: str, name: str) -> Any:
        schema, written = self._owners[owner]
        # A power curve may itself be made of formulas of the rating, which then stands as written.
        leaders = [each for each in schema.follows[name] if (owner, each) not in self._pending]
        values = {each: self._value(owner, each) for each in (name, *leaders) if each in written}
        return getattr(schema(**values), name)

    def _parameter_as_number(self, owner: str, name: str) -> float:
        schema, written = self._owners[owner]
        if name not in schema.parameters:
            raise BadValueError(
                f"'{owner}.{name}' is not a parameter, and this value is worked out before the "
                f"run{suggestion(name, schema.parameters)}"
            )
        value = self._following(owner, name) if name in schema.follows else self._value(owner, name)
        if isinstance(value, float | int):
            return float(value)
        if formula.is_formula(written.get(name)):
            return self._series_as_number(owner, name)
        state = "not set" if value is None else "not a single number"
        raise BadValueError(f"the formula needs {owner}.{name}, which is {state}")

    def _series_as_number(self, owner: str, name: str) -> float:
        """A series may be a formula of parameters alone, and so a number after all."""
        if (key := (owner, name)) not in self._series_numbers:
            self._enter(key)
            try:
                self._series_numbers[key] = self.calculate(owner, self._owners[owner][1][name])
            finally:
                self._pending.pop()
        return self._series_numbers[key]


@dataclass
class _OwnerScope:
    owner: str
    resolver: Resolver
    written: Written

    def unit(self, declared: str) -> str:
        schema, values = self.written
        return unit_for(declared, schema.carrier_for(values)) if "{" in declared else declared

    def calculate(self, formula: str) -> float:
        return self.resolver.calculate(self.owner, formula)


def resolve_table(schema: type[S], written: Mapping[str, Any], scope: Scope) -> S:
    """Resolve a table that is itself the value of a parameter, such as a profile."""
    values, mistakes = {}, []
    for name, raw in written.items():
        try:
            if name not in schema.parameters:
                raise BadValueError(_unknown(name, schema))
            values[name] = schema.parameters[name].parse(raw, scope)
        except BadValueError as error:
            mistakes.append(f"{name}: {error}")
    instance = schema(**values)
    mistakes = mistakes or [f"{name}: {message}" for name, message in instance.conflicts()]
    if mistakes:
        raise BadValueError("; ".join(mistakes))
    return instance


def _unknown(name: str, schema: type[Schema]) -> str:
    return f"unknown parameter{suggestion(name, schema.parameters)}"
