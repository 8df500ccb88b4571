"""The Sankey diagram's layout, as Qt's own geometry sees it."""

import pytest
from PySide6.QtCore import QRectF

from windwright.report.drawing.sankey_layout import SankeyLayout
from windwright.report.drawing.shapes import Box
from windwright.results.explain import Band, Role, Stop
from windwright_studio.report.painting import path_of

WIND, DIESEL = Stop("wind", Role.SUPPLIER), Stop("diesel", Role.SUPPLIER)
PUMP, STORE = Stop("pump", Role.PASSER), Stop("store", Role.PASSER)
LOAD, SPILL = Stop("load", Role.CONSUMER), Stop("Spilled", Role.SPILL)
DIRECT = [(WIND, LOAD, 150), (DIESEL, LOAD, 160), (WIND, SPILL, 55)]


@pytest.mark.parametrize(
    "stored",
    [
        [(WIND, STORE, 35), (STORE, LOAD, 35)],
        [(WIND, PUMP, 90), (PUMP, STORE, 90), (DIESEL, STORE, 20), (STORE, LOAD, 110)],
    ],
)
def test_no_band_seems_to_pass_through_a_bar_that_is_not_its_own(stored):
    layout = SankeyLayout([Band(*each) for each in (*DIRECT, *stored)])
    layout.arrange(Box(0, 0, 700, 220))
    bars = {stop: QRectF(*bar[:4]) for stop, bar in layout.bars.items()}
    for band, ribbon in layout.ribbons.items():
        near = {
            s for s, bar in bars.items() if path_of(ribbon).intersects(bar.adjusted(-1, 0, 1, 0))
        }
        assert near == {band.source, band.target}
    assert all(QRectF(0, 0, 701, 220).contains(bar) for bar in bars.values())
    assert bars[STORE].height() / bars[LOAD].height() == pytest.approx(
        stored[-1][2] / (310 + stored[-1][2])
    )
