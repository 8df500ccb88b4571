"""Rewrites the tables of docs/validation.md:  python docs/validation [STUDY ...]

Each study is a module in this folder, and each table is a function in it that gives rows, the
headings first. The page marks a table's place as

    <!-- table: kansas.flywheel -->
    <!-- end -->

A module may import the runs that it shares with its tests from tests/published.
"""

import importlib
import re
import sys
from pathlib import Path

PAGE = Path(__file__).resolve().parent.with_suffix(".md")
TABLE = re.compile(r"(<!-- table: (\w+)\.(\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


def markdown(rows: list[list[str]]) -> str:
    headings, *body = rows
    rule = ["---", *["---:"] * (len(headings) - 1)]
    return "".join(f"| {' | '.join(row)} |\n" for row in (headings, rule, *body))


def main(studies: list[str]) -> None:
    sys.path.append(str(PAGE.parents[1] / "tests"))
    page = PAGE.read_text(encoding="utf-8")
    known = {match[2] for match in TABLE.finditer(page)}
    if unknown := sorted(set(studies) - known):
        sys.exit(f"the page has no study {unknown[0]}; it has {', '.join(sorted(known))}")

    def rewritten(match: re.Match[str]) -> str:
        opening, study, table, closing = match.groups()
        if studies and study not in studies:
            return match[0]
        rows = getattr(importlib.import_module(study), table)()
        return f"{opening}\n{markdown(rows)}\n{closing}"

    PAGE.write_text(TABLE.sub(rewritten, page), encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
