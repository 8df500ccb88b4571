"""One web page that needs no other file."""

from collections.abc import Iterator
from importlib.resources import files
from typing import IO

from windwright.report import content
from windwright.report.content import Block, Report
from windwright.report.drawing.shapes import HALF_WIDTH
from windwright.report.drawing.svg import escaped, svg_of
from windwright.report.typesetting import SetTable, cell_text, reads_from_right, typeset

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def write(report: Report, file: IO[bytes]) -> None:
    file.write("\n".join(_page(report)).encode())


def _page(report: Report) -> Iterator[str]:
    style = (files("windwright_resources") / "report.css").read_text(encoding="utf-8")
    yield '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">'
    yield f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
    yield '<meta name="viewport" content="width=device-width, initial-scale=1">'
    yield f"<title>{escaped(report.title)}</title>"
    yield f"<style>\n@page {{ size: {report.settings.paper}; }}\n{style}</style>\n</head>\n<body>"
    yield f"<header><div>{_text('h1', report.title)}{_text('p', report.byline, 'aside')}</div>"
    yield f'<img alt="Logo" src="{report.logo.address}"></header>' if report.logo else "</header>"
    yield from (_block(block, report.currency) for block in report.summary)
    if len(report.chapters) > 1:
        links = (f'<a href="#{s.key}">{escaped(heading)}</a>' for heading, s in report.chapters)
        yield f"<nav><h2>Contents</h2><div>{''.join(links)}</div></nav>"
    for heading, section in report.chapters:
        yield f'<section id="{section.key}">{_text("h2", heading)}'
        yield from (_block(block, report.currency) for block in section.blocks)
        yield "</section>"
    yield f"{_text('footer', report.imprint, 'aside')}\n</body>\n</html>\n"


def _text(tag: str, text: str, role: str = "") -> str:
    from_right = tag in ("h1", "p") and reads_from_right(text)
    look = (f' class="{role}"' if role else "") + ' dir="rtl"' * from_right
    return f"<{tag}{look}>{escaped(text)}</{tag}>"


def _block(block: Block, currency: str) -> str:
    match block:
        case content.Heading(text):
            return _text("h3", text)
        case content.Paragraph(text, role):
            return _text("p", text, role)
        case content.Items(title, items, numbered):
            tag, lines = "ol" if numbered else "ul", "".join(_text("li", each) for each in items)
            return f"{_text('h4', title)}<{tag}>{lines}</{tag}>"
        case content.Tiles(figures):
            tiles = (
                f"<div>{_text('dt', label)}{_text('dd', cell_text(amount, currency))}</div>"
                for label, amount in figures
            )
            return f'<dl class="tiles">{"".join(tiles)}</dl>'
        case content.Table():
            return _table(typeset(block, currency))
        case content.Figure(title, drawing):
            half = ' class="half"' if drawing.width <= HALF_WIDTH else ""
            return f"<figure{half}>{_text('figcaption', title)}{svg_of(drawing, title)}</figure>"
        case content.Signatures(captions):
            return f'<div class="signatures">{"".join(_text("p", c) for c in captions)}</div>'


def _table(table: SetTable) -> str:
    def row(tag: str, cells: list[str]) -> str:
        sides = zip(cells, table.to_the_right, strict=True)
        return f"<tr>{''.join(_text(tag, c, 'figure' if right else '') for c, right in sides)}</tr>"

    roles = " ".join(["total"] * table.has_total + ["folded"] * table.folded)
    head = f"<thead>{row('th', table.heads)}</thead>" if any(table.heads) else ""
    body = "\n".join(row("td", cells) for cells in table.rows)
    notes = "".join(_text("p", note, "aside") for note in table.notes)
    return (
        f'<div class="table"><table class="{roles}">{_text("caption", table.title)}{head}'
        f"<tbody>\n{body}\n</tbody></table>{notes}</div>"
    )
