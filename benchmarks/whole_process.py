"""The command as a whole process. Targets: twice a peer's script, and a first run within 20 s."""

import os
import subprocess
import sys
import tempfile
import time

from harness import interleaved

OURS = [sys.executable, "-m", "windwright", "run", "example:island-village"]
PEER = """
from importlib.resources import files

import microgrids
import numpy as np
import pvlib

weather, _ = pvlib.iotools.read_tmy3(files("pvlib") / "data" / "703165TY.csv")
wind = weather["wind_speed"].to_numpy() * 3.7 ** (1 / 7)
powers = [0, 3.5, 10, 19, 30, 42, 55, 68, 79, 88, 95, 99, 100, 100]
factors = np.interp(wind, [*range(3, 16), 25], powers, left=0, right=0) / 100
grid = microgrids.Microgrid(
    microgrids.Project(25, 0.05, 1.0),
    40 + 15 * np.sin(np.arange(8760) * np.pi / 12),
    microgrids.DispatchableGenerator(100, 0.08, 0.25, 1.2, 500, 0.02, 15000),
    microgrids.Battery(300, 350, 10, 15, 3000, 0.5, 0.5, 0.05, 0.2, 0.5),
    {"turbine": microgrids.WindPower(100, factors, 3500, 100, 20)},
)
print(microgrids.sim_economics(grid, microgrids.sim_operation(grid)).lcoe)
"""


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        environment = {**os.environ, "WINDWRIGHT_CACHE": folder}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)  # An installed program has its bytecode.

        def run(command: list[str]) -> None:
            subprocess.run(command, env=environment, check=True, capture_output=True)

        start = time.perf_counter()
        run(OURS)
        first = time.perf_counter() - start
        peer, ours = interleaved(
            {
                "Microgrids.py and pvlib": lambda: run([sys.executable, "-c", PEER]),
                "windwright run": lambda: run(OURS),
            },
            rounds=7,
        ).values()
    print(f"  {ours / peer:.2f} times as long (target 2)")
    print(f"  the first run took {first:.1f} s, compiling included (target 20)")


if __name__ == "__main__":
    main()
