"""The tabs of results, in order. It imports pyqtgraph, so it is loaded once the window is up."""

from windwright_studio.panels.base import Panel
from windwright_studio.panels.costs import CostsPanel
from windwright_studio.panels.problems import ProblemsPanel
from windwright_studio.panels.time_series import TimeSeriesPanel
from windwright_studio.panels.totals import TotalsPanel

PANELS: list[type[Panel]] = [TimeSeriesPanel, TotalsPanel, CostsPanel, ProblemsPanel]
