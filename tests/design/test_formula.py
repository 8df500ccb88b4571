import pytest
from hypothesis import given
from hypothesis import strategies as st

from windwright.design import formula
from windwright.errors import BadValueError


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("= 2 ^ 3 ^ 2", 512),
        ("=-2^2", -4),
        ("= 2 ** -1", 0.5),
        ("= 1e3 - .5", 999.5),
        ("= round(2.5)", 3),
        ("= clip(9, 0, 4)", 4),
        ("= 7 - 2 - 1", 4),
    ],
)
def test_arithmetic(text, value):
    assert formula.parse(text).evaluate(lambda name: 0.0) == value


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("= (1).__class__", "unexpected '.'"),
        ("= __import__('os')", "not a function"),
        ("= sqr(4)", "did you mean 'sqrt'"),
        ("= min(1)", "2 or more"),
        ("= 1 +", "ends too soon"),
        ("= a = 1", "compare with =="),
        ("= 1 if a", "lacks 'else'"),
        ("= " + "(" * 500 + "1" + ")" * 500, "nested"),
        ("= " + "-" * 500 + "1", "nested"),
        ("= 1" + " + 1" * 2000, "at most"),
    ],
)
def test_a_mistake_is_named(text, cause):
    with pytest.raises(BadValueError, match=cause):
        formula.parse(text)


@given(
    st.lists(st.sampled_from([*"()+-*/^,<.`0 9é", "if ", " else ", "not ", "min", "a.b", "1e999"]))
)
def test_any_text_gives_a_number_or_a_refusal(pieces):
    try:
        value = formula.parse("=" + "".join(pieces)).evaluate(lambda name: 2.0)
    except BadValueError:
        return
    assert isinstance(value, float)


def test_any_name_can_be_spelt():
    for name in ("bank", "Wind farm 2", "if", "風車", "<b>"):
        assert formula.parse(f"= {formula.spell(name)}.level").names == [(name, "level")]
