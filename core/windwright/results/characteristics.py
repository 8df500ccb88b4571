"""The curves that show how a component behaves, such as a windpump's flow against wind speed."""

from windwright.components.characteristic import Characteristic
from windwright.design.model import Design
from windwright.engine.assembly import in_context
from windwright.errors import WindwrightError


def characteristics(design: Design, name: str) -> list[Characteristic]:
    """A component's curves where it is wired, without a run.

    There are none if its kind has none, if it is turned off, or if it or the site has a mistake,
    which ``check`` names.
    """
    design.values_of(name)  # It refuses an unknown name, with a suggestion.
    try:
        found = in_context(design, name)
        return found[0].characteristics(found[1]) if found else []
    except WindwrightError:
        return []
