"""What a study has to say about its rows as a whole."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from windwright.errors import BadValueError, Problem
from windwright.studies.figures import why_undefined
from windwright.studies.result import Row

MOST_WARNINGS = 10
WORST_YEAR = (
    "Loads grow or parts age, so requirements must hold in the worst simulated year. "
    "Totals are the first year's, unless they say otherwise."
)
_NUMBER = re.compile(r"\d[\d.,]*")


class RowWarnings:
    """Counts the runs that gave each warning. Two that differ only in numbers are the same."""

    def __init__(self) -> None:
        self._runs, self._counts, self._first = 0, Counter[str](), dict[str, str]()

    def add(self, rows: Iterable[Row]) -> None:
        for row in rows:
            self._runs += 1
            for gist, text in {_gist(each): each for each in row.get("warnings", ())}.items():
                self._counts[gist] += 1
                self._first.setdefault(gist, text)

    def besides(self, told: Iterable[Problem], best: Row | None) -> Iterator[Problem]:
        """The commonest first, without those that have been told.

        A search tries odd designs on its way, so a rare warning counts only if the best has it.
        """
        known = {_gist(str(each)) for each in told}
        if best:
            rare = {gist for gist, count in self._counts.items() if 2 * count < self._runs}
            known |= rare - set(map(_gist, best.get("warnings", ())))
        new = [(gist, count) for gist, count in self._counts.most_common() if gist not in known]
        for gist, count in new[:MOST_WARNINGS]:
            message = f"in {count:,} of {self._runs:,} runs, {self._first[gist]}"
            yield Problem(message, severity="warning")
        if more := len(new[MOST_WARNINGS:]):
            yield Problem(f"the runs gave {more:,} other warnings too", severity="warning")


def _gist(warning: str) -> str:
    place, colon, message = warning.partition(": ")
    return place + colon + _NUMBER.sub("#", message)


def check_judged(rows: Sequence[Row]) -> None:
    """Refuse a requirement that no design could be judged by, which is not the same as unmet."""
    judged = [row for row in rows if "feasible" in row]
    for figure in judged[0].get("undefined", ()) if judged else ():
        if all(figure in row.get("undefined", ()) for row in judged):
            raise BadValueError(f"a requirement cannot be judged: {why_undefined(figure)}")
