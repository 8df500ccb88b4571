"""Small pieces of English."""

from collections.abc import Iterable

from windwright.engine.resolution import SoundWire

MOST_NAMED = 5


def listed(names: Iterable[str]) -> str:
    """``a``, ``a and b``, ``a, b and c``; each once, and a long list cut short."""
    words = list(dict.fromkeys(names))
    if len(words) > MOST_NAMED + 1:
        words[MOST_NAMED:] = [f"{len(words) - MOST_NAMED} others"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def condition_of(wire: SoundWire) -> str:
    return wire.settings.when.text.lstrip("= ") if wire.settings.when else ""
