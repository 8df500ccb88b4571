"""Why a run went as it did, in words and figures that come from the engine's own routes."""

from windwright.results.explain.advice import advise
from windwright.results.explain.dispatch_order import dispatch_order
from windwright.results.explain.hindrances import Cause, Hindrance
from windwright.results.explain.machines import Motive, Running
from windwright.results.explain.sankey import Band, Role, Sankey, Stop, sankeys
from windwright.results.explain.spells import Spell, worst_spells
from windwright.results.explain.steps import Explainer, Explanation, Reading, Shortage

__all__ = [
    "Band",
    "Cause",
    "Explainer",
    "Explanation",
    "Hindrance",
    "Motive",
    "Reading",
    "Role",
    "Running",
    "Sankey",
    "Shortage",
    "Spell",
    "Stop",
    "advise",
    "dispatch_order",
    "sankeys",
    "worst_spells",
]
