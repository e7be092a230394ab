from datetime import date

import pytest

import seirqc
from seirqc import decide
from tests.benchmarks.measuring import seconds

SETTING = decide.Setting(seirqc.load("manaus-1").replace(days=365), date(2020, 4, 8))
SEARCHES = {
    "How much?": (lambda: decide.solve(SETTING, "confinement_rate"), 1),
    "How much, in 9 runs out of 10": (lambda: decide.solve(SETTING, "confinement_rate", nine_in_ten=True), 1),
    "How late?": (lambda: decide.deadline(SETTING, "rt", 0.9), 1),
    "Which mix?": (lambda: decide.mix_map(SETTING, "rt", "quarantine_share"), 1),
    "The lightest plan, all three": (
        lambda: [decide.lightest_schedule(SETTING, decide.Limits(0.7, 1.51), share) for share in (1, 0.75, 0.5)],
        10,
    ),
}


@pytest.mark.parametrize("name", SEARCHES)
def test_a_search(report, name):
    search, bar = SEARCHES[name]
    taken = seconds(search, 2)
    report(f"{name} (365 days)", f"{taken:.2f} s", f"{bar} s", taken <= bar)
