import pytest
from pytest import approx

from windwright.physics import finance


@pytest.mark.parametrize("rate", [0.0, 1e-15, -1e-15])
def test_recovery_factor_without_interest_is_one_over_the_years(rate):
    assert finance.capital_recovery_factor(rate, 20) == approx(1 / 20, rel=1e-12)


@pytest.mark.parametrize("rate", [-0.1, 0.06, 1.0])
def test_annuity_is_the_sum_of_its_discounted_payments(rate):
    assert finance.annuity_factor(rate, 25) == approx(sum((1 + rate) ** -y for y in range(1, 26)))


def test_monthly_payments_clear_the_loan():
    payment, owed = finance.monthly_payment(100_000, 0.06, 30), 100_000
    for _ in range(360):
        owed = owed * 1.005 - payment
    assert owed == approx(0, abs=1e-5)


@pytest.mark.parametrize(
    ("life", "count", "unused"),
    [(10, 2, 0.5), (5, 4, 0), (25, 0, 0), (100, 0, 0.75), (0.1, 249, 0)],
)
def test_nothing_is_replaced_as_the_project_ends(life, count, unused):
    assert finance.replacement_count(life, 25) == count
    assert finance.unused_share(life, 25) == approx(unused, abs=1e-9)


@pytest.mark.parametrize("life", [0.1, 0.37, 1, 3.3, 7])
@pytest.mark.parametrize("rate", [0, 0.08, -0.05])
def test_each_replacement_is_discounted_from_its_own_time(life, rate):
    times = [k * life for k in range(1, 1000) if k * life < 20 - 1e-9]
    found = list(finance.replacements_by_year(life, 20, rate))
    assert sum(count for _, count, _ in found) == len(times)
    for year, count, worth in found:
        within = [time for time in times if year - 1 + 1e-9 < time <= year + 1e-9]
        assert (count, worth) == (len(within), approx(sum((1 + rate) ** -t for t in within)))


@pytest.mark.parametrize(
    ("flows", "years"),
    [
        ([-100, 40, 40, 40], 2.5),
        ([-100, 50, 50], 2),
        ([-100, 30, 30], None),
        ([10, 5], 0),
        ([0, 0], 0),
        ([-100, 120, -60, 80], 2.5),
        ([50, -30, -30], None),
    ],
)
def test_payback_is_when_the_sum_stays_above_zero(flows, years):
    assert finance.payback_time(flows) == years


@pytest.mark.parametrize(
    ("flows", "rates"),
    [
        ([-100, 230, -132], [0.1, 0.2]),
        ([-100, 0, 121, 0], [0.1]),
        ([0, -100, 50], [-0.5]),
        ([-100, 220, -121], [0.1]),
        ([-100, 230, -140], []),
        ([-100, -5], []),
        ([0, 0, 0], []),
        ([-100, *[10] * 199, 110], [0.1]),
    ],
)
def test_every_internal_rate_is_found(flows, rates):
    assert finance.internal_rates(flows) == approx(rates, abs=1e-6)
