"""Real turbines from 1 kW to 15 MW, and a search among them."""

import math
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np

from windwright.physics.arrays import Floats

ARCHIVE = "NREL turbine-models 0.2.2"


@dataclass(frozen=True, eq=False)
class TurbineModel:
    key: str
    """The value of a wind turbine's ``model``."""
    name: str
    status: str
    """commercial, legacy (no longer sold), or reference (a published design)."""
    rated_power: float
    """kW, by its nameplate. A small turbine's curve may peak well above it."""
    rotor_diameter: float
    hub_height: float | None
    """m, of a usual tower."""
    control: str
    curve: Floats
    """Two rows: m/s and kW."""
    measured_to: float
    """m/s. From here to its cut-out speed the curve is held level."""
    source: str


@cache
def turbine_models() -> Mapping[str, TurbineModel]:
    """By key, from the smallest to the largest."""
    text = (files("windwright_resources") / "turbines" / "catalogue.toml").read_text("utf-8")
    models = (_model(key, entry) for key, entry in tomllib.loads(text).items())
    return {model.key: model for model in sorted(models, key=lambda model: model.rated_power)}


def _model(key: str, entry: Mapping[str, Any]) -> TurbineModel:
    curve = np.array([entry["speeds"], entry["powers"]], float)
    last_speed, last_power = curve[:, -1].tolist()
    # A field test ends at the strongest wind that it met, and the turbine does not stop there.
    if last_power and entry.get("cut_out_speed", 0) > last_speed:
        curve = np.column_stack([curve, [entry["cut_out_speed"], last_power]])
    curve.flags.writeable = False
    return TurbineModel(
        key,
        entry["name"],
        entry["status"],
        float(entry["rated_power"]),
        float(entry["rotor_diameter"]),
        float(entry["hub_height"]) if "hub_height" in entry else None,
        entry["control"],
        curve,
        last_speed,
        f"{ARCHIVE}, {entry['source']}",
    )


def search_turbines(
    text: str = "", least_power: float = 0.0, most_power: float = math.inf
) -> list[TurbineModel]:
    """Those within a range of kW whose name, status or control holds every word of ``text``.

    A power in the text, such as "100 kW", finds ratings within a quarter of it.
    """
    text = text.lower()
    if power := re.search(r"(\d+(?:\.\d+)?)\s*([km])w\b", text):
        wanted = float(power[1]) * (1000 if power[2] == "m" else 1)
        least_power, most_power = max(least_power, 0.75 * wanted), min(most_power, 1.25 * wanted)
        text = text.replace(power[0], " ")
    words = [_letters(word) for word in text.split()]
    return [
        model
        for model in turbine_models().values()
        if least_power <= model.rated_power <= most_power
        and all(word in _described(model) for word in words)
    ]


def _described(model: TurbineModel) -> str:
    return " ".join(map(_letters, (model.key, model.name, model.status, model.control)))


def _letters(text: str) -> str:
    return re.sub(r"\W", "", text.lower())
