"""The edit that lays a design out afresh."""

from dataclasses import replace

from windwright.design import layout
from windwright_studio.canvas import note
from windwright_studio.document import Document


def tidy(document: Document) -> None:
    with document.editing("Tidy the layout") as draft:
        design = draft.design
        design.layout = layout.tidied(design)
        for index, each in enumerate(design.notes):  # In a row above, where they cover nothing.
            top = -note.area_of(each.text).height() - layout.NODE_HEIGHT
            x, y = layout.snapped(index * layout.COLUMN - layout.NODE_WIDTH / 2, top)
            design.notes[index] = replace(each, x=x, y=y)
