"""The fenced blocks of the README and the manual."""

import re
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


class Block(NamedTuple):
    lead: str
    """The paragraph before it."""
    words: list[str]
    """What follows the opening fence: the language, and any marker."""
    text: str


def blocks(page):
    pattern = r"(?:^(.+)\n\n)?^( *)```(.*)\n((?s:.*?))^ *```"
    found = re.findall(pattern, page.read_text(encoding="utf-8"), re.M)
    return [
        Block(lead, words.split(), re.sub(f"(?m)^{indent}", "", text))
        for lead, indent, words, text in found
    ]
