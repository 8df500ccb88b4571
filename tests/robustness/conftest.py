import signal
import sys
from pathlib import Path

import pytest

from robustness.seeds import EFFORT

MOST_SECONDS = 60 * EFFORT
MOST_MEMORY = 3 * 2**30


@pytest.fixture
def bounded():
    """Makes a failure of a hang or of a grab for memory. It counts CPU time, not the clock's."""
    if sys.platform != "linux":
        yield
        return
    import resource

    def hung(*_):
        pytest.fail(f"it was still working after {MOST_SECONDS} s of CPU time")

    in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    limits, handler = resource.getrlimit(resource.RLIMIT_AS), signal.signal(signal.SIGPROF, hung)
    if limits[1] == resource.RLIM_INFINITY:
        resource.setrlimit(resource.RLIMIT_AS, (in_use + MOST_MEMORY, limits[1]))
    signal.setitimer(signal.ITIMER_PROF, MOST_SECONDS)
    yield
    signal.setitimer(signal.ITIMER_PROF, 0)
    signal.signal(signal.SIGPROF, handler)
    resource.setrlimit(resource.RLIMIT_AS, limits)
