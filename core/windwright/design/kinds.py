"""What a design needs to know of a kind of component, and the register of kinds."""

from collections.abc import Mapping
from functools import cache, cached_property
from typing import Any, ClassVar, Literal, NamedTuple

from windwright.design.schema import Flag, Schema, Text
from windwright.errors import BadValueError, suggestion

ENTRY_POINT_GROUP = "windwright.components"


class Port(NamedTuple):
    name: str
    direction: Literal["in", "out"]
    carrier: str = ""
    """Empty in a declaration: the port follows the component's ``carrier`` parameter."""
    optional: bool = False
    """Whether it is usual to leave the port unwired."""


_KINDS: dict[str, type["Kind"]] = {}


class Kind(Schema):
    """A kind of component. A subclass that sets ``kind`` is registered under that name."""

    kind: ClassVar[str]
    label: ClassVar[str]
    family: ClassVar[str]
    ports: ClassVar[tuple[Port, ...]] = ()
    starter: ClassVar[Mapping[str, Any]] = {}
    """Realistic values, costs included, that the palette writes into a design."""

    enabled = Flag("Turn off to run as if it were not there", default=True, group="More")
    note = Text("Your own remarks", default="", group="More")

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if "kind" in vars(cls):
            _KINDS[cls.kind] = cls

    @cached_property
    def precedence(self) -> tuple[str, tuple[float, ...]]:
        """Breaks ties that the rules leave, so that names need not: by kind, then largest first."""
        values = (getattr(self, name) for name in self.parameters)
        return self.kind, tuple(-each if isinstance(each, float | int) else 0 for each in values)

    @classmethod
    def ports_for(cls, values: Mapping[str, Any]) -> tuple[Port, ...]:
        """The ports, each with its carrier, of a component with these written values."""
        return _with_carrier(cls.ports, cls.carrier_for(values))


@cache
def _with_carrier(ports: tuple[Port, ...], carrier: str) -> tuple[Port, ...]:
    return tuple(port._replace(carrier=port.carrier or carrier) for port in ports)


def all_kinds() -> Mapping[str, type[Kind]]:
    """Every kind by name, those of other installed packages included."""
    _load_extensions()
    return _KINDS


def find_kind(name: str) -> type[Kind]:
    if name not in _KINDS and name not in all_kinds():
        raise BadValueError(f"'{name}' is not a kind of component{suggestion(name, _KINDS)}")
    return _KINDS[name]


@cache
def _load_extensions() -> None:
    import logging
    from importlib.metadata import entry_points

    for entry in entry_points(group=ENTRY_POINT_GROUP):
        try:
            entry.load()
        except Exception as error:  # A broken extension must not take the product down with it.
            logging.getLogger("windwright").warning("Cannot load '%s': %s", entry.value, error)
