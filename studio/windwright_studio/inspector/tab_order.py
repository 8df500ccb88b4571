"""Tab goes through fields as they stand. Qt's own order is that in which they were made."""

from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

SAME_LINE = 8
"""Pixels by which the middles of widgets on one line may differ."""


def next_stop(within: QWidget, onward: bool) -> QWidget | None:
    """The widget after or before the one with the focus. None at either end."""
    middles = {
        each: each.mapTo(within, each.rect().center())
        for each in within.findChildren(QWidget)
        if each.focusPolicy() & Qt.FocusPolicy.TabFocus and _can_take_focus(each)
    }
    lines: list[list[QWidget]] = []
    for each in sorted(middles, key=lambda each: middles[each].y()):
        if not lines or middles[each].y() - middles[lines[-1][0]].y() > SAME_LINE:
            lines.append([])
        lines[-1].append(each)
    stops = [each for line in lines for each in sorted(line, key=lambda each: middles[each].x())]
    stops = stops if onward else stops[::-1]
    return next((after for each, after in pairwise(stops) if each.hasFocus()), None)


def _can_take_focus(widget: QWidget) -> bool:
    return widget.isVisible() and widget.isEnabled() and not widget.focusProxy()
