"""What can go wrong through a user's mistake. Anything else that is raised is a bug."""

from bisect import bisect
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Literal

_MOST_COMPARED = 200


@dataclass(frozen=True)
class Problem:
    """One thing that is wrong with a design. An error stops the run; a warning does not."""

    message: str
    component: str | None = None
    """A component's name, or ``site``, ``run`` or ``economics``."""
    parameter: str | None = None
    severity: Literal["error", "warning"] = "error"

    def __str__(self) -> str:
        place = ".".join(part for part in (self.component, self.parameter) if part)
        return f"{place}: {self.message}" if place else self.message


class WindwrightError(Exception):
    """A mistake that the user can mend. The message names its cause."""


class DesignError(WindwrightError):
    """All the mistakes found in a design."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(dict.fromkeys(problems))
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class BadValueError(WindwrightError):
    """A value that cannot be used. Whoever knows where it stands turns it into a Problem."""


class FileError(WindwrightError):
    """A file that cannot be read or written."""


class TooLargeError(FileError):
    """A part that a project cannot hold."""


class CancelledError(Exception):
    """The caller stopped the work."""


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the nearest known one, or a short list."""
    names = compared = list(known)
    if len(names) > _MOST_COMPARED:  # Comparing is slow, and a file may hold thousands of mistakes.
        place = bisect(names := sorted(names), word)
        compared = names[max(place - 2, 0) : place + 2]
    if close := get_close_matches(word[:80], compared, n=1):
        return f"; did you mean '{close[0]}'?"
    return f"; choose from {', '.join(names)}" if 0 < len(names) <= 12 else ""
