"""The plots of how a component behaves where it is wired, such as a windpump's flow."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from windwright.components.characteristic import Characteristic
from windwright_studio import display_units
from windwright_studio.inspector.preview import Preview, Sketch
from windwright_studio.widgets import column, discard, label


class Behaviour(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.plots: list[Preview] = []
        self.note, self._stack = label(role="muted", wrap=True), column(gap=4)
        column(self._stack, self.note, on=self, gap=2)
        self.hide()

    def show_curves(self, curves: Sequence[Characteristic]) -> None:
        """Curves of the same quantities share a plot."""
        groups: dict[tuple[str, ...], list[Characteristic]] = {}
        for curve in curves:
            groups.setdefault((*curve.x[:2], *curve.y[:2]), []).append(curve)
        while len(self.plots) > len(groups):
            discard(self.plots.pop())
        while len(self.plots) < len(groups):
            self.plots.append(Preview(118))
            self._stack.addWidget(self.plots[-1])
        for plot, group in zip(self.plots, groups.values(), strict=True):
            lines = [(each.x.values, each.y.values) for each in group]
            names = [each.title for each in group] if len(group) > 1 else []
            plot.draw(Sketch(lines, group[0].x[:2], group[0].y[:2], names))
        notes = dict.fromkeys(each.note for each in curves if each.note)
        self.note.setText(display_units.in_text(" ".join(notes)))
        self.note.setVisible(bool(self.note.text()))
        self.setVisible(bool(curves))
