"""From an edit of island-village to repainted results. Target: 5 times a bare redraw, 100 ms."""

from itertools import cycle

import pyqtgraph as pg

from harness import interleaved
from studio_harness import edit, studio, wait_until
from windwright_studio.document import Selection
from windwright_studio.panels.time_plot import TimePlot
from windwright_studio.panels.time_series import TimeSeriesPanel


class BarePlot:
    """The studio's curves as they are drawn, already thinned, in pyqtgraph alone."""

    def __init__(self, model: TimePlot) -> None:
        self.view = pg.GraphicsLayoutWidget()
        self.view.resize(model.graphics.size())
        self.curves = []
        for row, strip in enumerate(model.strips):
            axes = self.view.addPlot(row, 0)
            for curve in strip.curves:
                style = {key: curve.opts[key] for key in ("pen", "brush", "fillLevel")}
                self.curves.append((axes.plot(**style), *curve.getData()))
        self._scales = cycle((1.0, 1.01))
        self.view.show()

    def redraw(self) -> None:
        scale = next(self._scales)
        for curve, xs, ys in self.curves:
            curve.setData(xs, ys * scale)
        wait_until(lambda: True)


def main() -> None:
    with studio("example:island-village") as window:
        simulation, sizes = window.workspace.simulation, cycle(range(200, 500, 7))
        window.workspace.document.select(Selection.of("battery"))
        panel = window.results.turn_to("Time series")
        assert isinstance(panel, TimeSeriesPanel)
        bare = BarePlot(panel.plot)

        def drag() -> None:
            edit(window, {"battery.capacity": next(sizes)})
            wait_until(lambda: simulation.current)

        baseline, ours = interleaved(
            {"bare pyqtgraph redraw": bare.redraw, "edit, run and repaint the window": drag}
        ).values()
        print(f"  {ours / baseline:.1f} times the bare redraw (target 5, and 100 ms at most)")


if __name__ == "__main__":
    main()
