"""Whatever the input, the product gives a sound result or a clear refusal."""

import pytest

from robustness.fuzzers import FUZZERS, attempt
from robustness.seeds import seeds


@pytest.mark.usefixtures("bounded")
@pytest.mark.parametrize("fuzz", FUZZERS, ids=lambda fuzz: fuzz.__name__)
def test_bad_input_ends_in_a_result_or_a_refusal(fuzz, tmp_path):
    taken = set()
    for seed in seeds(150):
        try:
            taken.add(attempt(fuzz, seed, tmp_path))
        except Exception as error:
            error.add_note(f"with seed {seed}")
            raise
    assert taken == {True, False}, "it tries only one side of the checks"
