"""SIMWEST's parameter study of Plum Brook (Warren, Edsinger and Chan, 1977, section 3.5)."""

from published.plum_brook_runs import FREQUENCY, by_storage, figure


def _shares(values):
    return " / ".join(f"{value:.1%}" for value in values)


def findings():
    def across(study, block, *values):
        return _shares(figure(study, FREQUENCY, **{block: value}) for value in values)

    storage = "storage of 2 h / 4 d / 15 d"
    return [
        ["Frequency of operation", "The report", "The example"],
        [f"10 kW, {storage}", "rises much", _shares(by_storage(10))],
        [f"20 kW, {storage}", "at 4 d, above 10 kW with none", _shares(by_storage(20))],
        [f"20 kW varying, {storage}", "below the steady load", _shares(by_storage(20, varying=1))],
        [f"30 kW, {storage}", "rises little", _shares(by_storage(30))],
        ["Cut-in at 9 / 10 mph", "mostly higher at 9", across("cut-in", "cut_in", 9, 10)],
        ["Starting 5% / 95% full", "alike", across("initial-charge", "starting_fill", 0.05, 0.95)],
        ["One inverter / two", "one is better", across("inverters", "inverters", 1, 2)],
    ]
