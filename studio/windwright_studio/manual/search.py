"""Finds the sections of the manual that hold some words."""

import re
from typing import NamedTuple

from windwright_studio.manual import pages
from windwright_studio.manual.pages import Page, Section

MOST_HITS = 60
BEFORE, AFTER = 24, 120
"""Characters of an excerpt, around the first word found."""


class Hit(NamedTuple):
    page: Page
    section: Section
    excerpt: str


def words_of(query: str) -> list[str]:
    return _folded(query).split()


def search(query: str) -> list[Hit]:
    """Sections with all the words. Those that have them in their heading come first."""
    words = words_of(query)
    scored = [
        (score, Hit(page, section, _excerpt(section.text, words)))
        for names in pages.chapters().values()
        for page in map(pages.page, names)
        for section in page.sections
        if words and (score := _score(section, words))
    ]
    return [hit for _, hit in sorted(scored, key=lambda each: -each[0])[:MOST_HITS]]


def pattern(word: str) -> str:
    """Matches at the start of a word, so that "ice" finds no price."""
    return rf"(?<![^\W_]){re.escape(word)}"


def _folded(text: str) -> str:
    return text.lower().replace("_", " ")  # "wind turbine" finds wind_turbine.


def _score(section: Section, words: list[str]) -> float:
    title, text, phrase = _folded(section.title), _folded(section.text), " ".join(words)
    score = 100.0 * (title == phrase) + 5 * (phrase in text)
    for word in words:
        in_title, in_text = (len(re.findall(pattern(word), each)) for each in (title, text))
        if not in_title + in_text:
            return 0
        score += 20 * bool(in_title) + min(in_text, 8)
    return score


def _excerpt(text: str, words: list[str]) -> str:
    found = re.search("|".join(map(pattern, words)), _folded(text))
    place = found.start() if found else 0
    start = 0 if place <= BEFORE else text.find(" ", place - BEFORE, place) + 1 or place
    return "…" * bool(start) + text[start : place + AFTER]
