"""The shape of a design, without its numbers. Routes depend on this alone, so they are cached."""

from enum import Enum, IntEnum, auto
from typing import NamedTuple

Node = tuple[str, str]
"""A component's name and one of its ports."""


class Gives(Enum):
    SOURCE = auto()
    MINIMUM = auto()
    """A running machine's minimum load."""
    MACHINE = auto()
    """The rest of its rating."""
    BACKUP = auto()
    STORE = auto()


class Takes(Enum):
    DEMAND = auto()
    OPTIONAL = auto()
    STORE = auto()
    EXPORT = auto()
    DUMP = auto()
    INTAKE = auto()


class Passes(Enum):
    JUNCTION = auto()
    CONVERTER = auto()
    STORE = auto()


class Turn(IntEnum):
    """The default order of a step."""

    SOURCES_SERVE = auto()
    MINIMUM_SERVES = auto()
    CYCLE_SERVES = auto()
    STORES_SERVE = auto()
    BACKUPS_SERVE = auto()
    MACHINES_START = auto()
    SOURCES_SERVE_EARLY = auto()
    MINIMUM_SERVES_EARLY = auto()
    SOURCES_CHARGE = auto()
    MINIMUM_CHARGES = auto()
    CYCLE_CHARGES = auto()
    BACKUPS_CHARGE = auto()
    STORES_CHARGE = auto()
    EXPORT = auto()
    STORES_EXPORT = auto()
    DUMP = auto()


class Supplier(NamedTuple):
    node: Node
    role: Gives
    merit: int = 0
    """Its place among backups by cost; equals have the same."""
    start_order: int = 0
    cycles: bool = False
    driver: str = ""
    """For a by-product, the component whose converter makes it."""
    intake: str = ""
    """The port of a second input that its output needs."""


class Consumer(NamedTuple):
    node: Node
    role: Takes
    tops_up: bool | None = None
    """Whether backups may charge a store. None leaves it to the wiring."""


class Passage(NamedTuple):
    """A way through a component. A converter with two inlets has two."""

    component: str
    inlet: str
    outlet: str
    role: Passes
    electrical: bool = False
    intake: str = ""
    has_byproduct: bool = False


class Link(NamedTuple):
    source: Node
    target: Node
    give_priority: float | None = None
    take_priority: float | None = None
    weighted: bool = False
    conditional: bool = False


class Network(NamedTuple):
    suppliers: tuple[Supplier, ...]
    consumers: tuple[Consumer, ...]
    passages: tuple[Passage, ...]
    links: tuple[Link, ...]


class Route(NamedTuple):
    """One way from a supplier to a consumer, by their places in the network.

    Passage ``i`` lies between link ``i`` and link ``i + 1``.
    """

    supplier: int
    consumer: int
    links: tuple[int, ...]
    passages: tuple[int, ...]
    turn: Turn
