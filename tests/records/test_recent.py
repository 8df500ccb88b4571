import numpy as np

from windwright.records.recent import Recent, fingerprint


def test_the_least_recently_used_goes_when_it_is_full():
    recent = Recent(len, most_bytes=4)
    for key in "aba":
        recent.get(key, lambda: "xx")
    recent.get("c", lambda: "xx")
    assert recent.get("a", lambda: "new") == "xx"
    assert recent.get("b", lambda: "new") == "new"


def test_arrays_are_told_apart_by_their_values():
    assert fingerprint((1, np.ones(3))) == fingerprint((1, np.ones(6)[::2]))
    assert fingerprint((1, np.ones(3))) != fingerprint((1, np.zeros(3)))
