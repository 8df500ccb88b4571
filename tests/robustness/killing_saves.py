"""Kills saves at random moments: python killing_saves.py FOLDER COUNT. Prints what was left.

It is a process of its own, since forking one that has threads, as a test run has, is unsafe.
"""

import json
import os
import random
import signal
import sys
import time
from collections import Counter
from pathlib import Path

import numpy as np

import windwright


def project(title):
    made = windwright.Design(title=title, run={"duration": 3})
    made.add("house", "electric_load", demand={"record": "meter"})
    values = np.random.default_rng(len(title)).random(5000)
    made.records["meter"] = windwright.Record(3600, None, {"value": values}, {"value": "kW"})
    return made


def kill_a_save(path, design, seconds):
    """The child's own timer kills it, so a busy machine does not move the moment much."""
    if child := os.fork():
        assert os.WIFSIGNALED(os.waitpid(child, 0)[1])
        return
    try:
        # With no handler, this signal ends the process at once, as a kill does.
        signal.setitimer(signal.ITIMER_REAL, seconds)
        windwright.save(path, design)
        signal.raise_signal(signal.SIGKILL)
    finally:
        os._exit(1)


def main(folder, count):
    path, old, new = folder / "project.h5", project("The old"), project("The new one")
    windwright.save(path, old)
    before, draw, seen = path.read_bytes(), random.Random(0), Counter()
    began = time.perf_counter()
    windwright.save(path, new)
    span = time.perf_counter() - began
    for _ in range(count):
        path.write_bytes(before)
        kill_a_save(path, new, span * draw.uniform(0.01, 1.5))
        unchanged = path.read_bytes() == before
        assert unchanged or windwright.load(path) == new
        drafts = len(list(folder.iterdir())) - 1
        seen.update({"old" if unchanged else "new": 1, "left a draft": drafts > 0})
        seen["most drafts"] = max(seen["most drafts"], drafts)
        span *= 1.05 if unchanged else 0.9  # So the kills keep falling all over the save.
    print(json.dumps(seen))


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
