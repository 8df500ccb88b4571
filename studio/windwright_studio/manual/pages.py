"""The pages of the manual, as HTML and text. An address is a name, then perhaps ``#anchor``."""

import html
import posixpath
import re
from collections import Counter
from collections.abc import Iterator
from functools import cache
from importlib import import_module
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

from markdown_it import MarkdownIt
from markdown_it.token import Token

from windwright.design.kinds import all_kinds

FOLDER = Path(str(files("windwright_manual")))
HOME, REFERENCE = "studio.md", "components.md"
KINDS = "kind/"
"""Starts the name of a page that is made from a kind's declaration."""
CHAPTERS = {
    "Using it": (
        "tutorial",
        "studio",
        "canvas",
        "inspector",
        "weather",
        "data-files",
        "studies",
        "reports",
        "offline",
    ),
    "How it models": ("dispatch", "costs", "water", "dairy", "validation", "limits"),
    "Reference": ("components", "formulas", "files", "scripting", "cli", "api"),
    "For developers": ("extending", "architecture", "performance"),
}
BESIDE = {"../resources/": "windwright_resources", "../projects/": "windwright_examples"}
"""The folders of the source tree that every install has, and their packages."""


class Section(NamedTuple):
    level: int
    title: str
    address: str
    text: str


class Page(NamedTuple):
    name: str
    html: str
    sections: list[Section]

    @property
    def title(self) -> str:
        return self.sections[0].title if self.sections else posixpath.basename(self.name)


def chapters() -> dict[str, list[str]]:
    """Every page's name, in reading order."""
    present = sorted(path.name for path in FOLDER.glob("*.md"))
    found = {
        chapter: [f"{stem}.md" for stem in stems if f"{stem}.md" in present]
        for chapter, stems in CHAPTERS.items()
    }
    found["Reference"] += [name for name in present if not any(name in c for c in found.values())]
    found["Added components"] = [KINDS + kind for kind in sorted(all_kinds()) if _is_added(kind)]
    return {chapter: names for chapter, names in found.items() if names}


def kind_address(kind: str) -> str:
    if kind not in all_kinds():
        return REFERENCE
    return KINDS + kind if _is_added(kind) else f"{REFERENCE}#{kind}"


def _is_added(kind: str) -> bool:
    return not all_kinds()[kind].__module__.startswith("windwright.")


def file_of(name: str) -> Path | None:
    """The file that a page's link or picture names, if it came with the product."""
    folder, name = FOLDER, posixpath.normpath(name)
    for start, package in BESIDE.items():
        if name.startswith(start):
            folder, name = Path(str(files(package))), name.removeprefix(start)
    inside = not re.match(r"\.\.|/", name) and not re.search(r"[:\\]", name)
    return folder / name if inside and (folder / name).is_file() else None


def is_web(address: str) -> bool:
    return address.startswith(("http://", "https://"))


@cache
def page(name: str) -> Page:
    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    tokens = markdown.parse(_source(name))
    sections = list(_sections(name, tokens))
    for token in tokens:
        _point_links(name, token.children or [])
    return Page(name, markdown.renderer.render(tokens, markdown.options, {}), sections)


def _source(name: str) -> str:
    if name.startswith(KINDS) and (kind := all_kinds().get(name.removeprefix(KINDS))):
        # The same code writes the reference, so both read alike.
        _, *parts = import_module("windwright_manual.make_reference").kind_section(kind)
        common = f"[parameters of every component]({REFERENCE}#parameters-of-every-component)"
        origin = f"It comes from `{kind.__module__}`, and also has the {common}."
        return "\n\n".join([f"# `{kind.kind}`", *parts, origin])
    if not (file := file_of(name)):
        return f"# Not in the manual\n\nThis copy of Windwright has no page `{name}`."
    text = file.read_text(encoding="utf-8", errors="replace")
    if file.suffix == ".md":
        return re.sub(r"^<!--.*?-->$", "", text, flags=re.MULTILINE | re.DOTALL)
    return f"# `{file.name}`\n\n``````\n{text}\n``````"


def _sections(name: str, tokens: list[Token]) -> Iterator[Section]:
    """Also gives each heading the anchor that GitHub would, since the pages are read there too."""
    starts = [place for place, token in enumerate(tokens) if token.type == "heading_open"]
    seen: Counter[str] = Counter()
    for start, end in zip(starts, [*starts[1:], len(tokens)], strict=False):
        heading, title = tokens[start + 1], _plain(tokens[start + 1])
        stem = re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-")
        anchor = f"{stem}-{seen[stem]}" if seen[stem] else stem
        seen[stem] += 1
        marked = f'<a name="{html.escape(anchor)}">{html.escape(title)}</a>'
        heading.children = [Token("html_inline", "", 0, content=marked)]
        text = " ".join(" ".join(map(_plain, tokens[start + 2 : end])).split())
        level = int(tokens[start].tag[1])
        yield Section(level, title, f"{name}#{anchor}" if start != starts[0] else name, text)


def _plain(token: Token) -> str:
    if token.children is None:
        return " " if token.type == "softbreak" else token.content
    return "".join(map(_plain, token.children))


def _point_links(name: str, tokens: list[Token]) -> None:
    """Gives each link a whole address. One to a file that only the source tree has becomes text."""
    for token in tokens:
        if token.type == "link_open" and not is_web(target := str(token.attrs["href"])):
            if target.startswith("#"):
                token.attrs["href"] = name + target
            elif not file_of(target.partition("#")[0]):
                token.attrs = {}
