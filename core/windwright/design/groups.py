"""Ready-wired groups of components, such as a whole pumped-hydro plant."""

import tomllib
from collections.abc import Mapping
from functools import cache
from importlib.resources import files

from windwright.design.kinds import find_kind
from windwright.design.model import Design


@cache
def all_groups() -> Mapping[str, Design]:
    """Fragments to ``insert`` into a design. Each component has its kind's starter values."""
    text = (files("windwright_resources") / "groups.toml").read_text(encoding="utf-8")
    groups = {}
    for key, table in tomllib.loads(text).items():
        group = groups[key] = Design(table["title"], table["description"])
        for name, values in table["components"].items():
            kind, group.layout[name] = values.pop("kind"), tuple(values.pop("at"))
            group.add(name, kind, **{**find_kind(kind).starter, **values})
        for wire in table["wires"]:
            group.connect(*wire)
    return groups
