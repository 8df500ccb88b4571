import pytest

import windwright
from designs import design


@pytest.mark.parametrize(
    ("step", "duration", "count"),
    [
        ("1 year", "3 years", 3),
        ("1 month", "3 years", 36),
        ("7 d", "1 year", 52),
        ("30 d", 8760, 12),
    ],
)
def test_a_run_takes_the_whole_steps_that_fit(step, duration, count):
    assert windwright.simulate(design(duration, step=step)).clock.count == count
