"""The tabs of results, in order. It imports pyqtgraph, so it is loaded once the window is up."""

from windwright_studio.panels.base import Panel
from windwright_studio.panels.compare import ComparePanel
from windwright_studio.panels.costs import CostsPanel
from windwright_studio.panels.distributions import DistributionsPanel
from windwright_studio.panels.flows import FlowsPanel
from windwright_studio.panels.listing import ListingPanel
from windwright_studio.panels.monthly import MonthlyPanel
from windwright_studio.panels.problems import ProblemsPanel
from windwright_studio.panels.resource import ResourcePanel
from windwright_studio.panels.time_series import TimeSeriesPanel
from windwright_studio.panels.totals import TotalsPanel
from windwright_studio.studies.panel import StudiesPanel

PANELS: list[type[Panel]] = [
    TimeSeriesPanel,
    FlowsPanel,
    MonthlyPanel,
    DistributionsPanel,
    ListingPanel,
    TotalsPanel,
    CostsPanel,
    ComparePanel,
    ResourcePanel,
    StudiesPanel,
    ProblemsPanel,
]
