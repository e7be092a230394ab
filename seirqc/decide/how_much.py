"""The mildest measure that keeps demand within capacity."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from seirqc import ensemble, ranges, simulation
from seirqc.decide.trials import Setting
from seirqc.decision import Vary
from seirqc.ensemble import MEMBERS
from seirqc.errors import InputError
from seirqc.formatting import long_date, number, percent, whole
from seirqc.i18n import _
from seirqc.parameter import expected_one_of
from seirqc.rk4 import Array
from seirqc.scenario import Scenario

_GRID = 48
_PRECISION = 0.0002
_ENSEMBLE_PRECISION = 0.004


@dataclass(frozen=True)
class Solution:
    feasible: bool
    value: float | None
    scenario: Scenario
    """With the new measure. If nothing suffices, with the one that comes closest."""
    reason: Literal["found", "not_needed", "already_infected", "too_weak"]
    beds_needed: int
    """At the peak. If those already infected fill the beds, what they need whatever is done."""
    sentence: str
    cautions: tuple[str, ...]


def solve(setting: Setting, vary: str = "rt", *, nine_in_ten: bool = False) -> Solution:
    if vary not in get_args(Vary):
        raise InputError(expected_one_of(list(get_args(Vary)), vary), "vary")
    if nine_in_ten and not ranges.has_bands(setting.scenario):
        raise InputError(_("“9 runs out of 10” needs ranges. Add some under “Uncertainty”."))
    mildest, strongest = span(setting, vary)
    # Closer together at the mild end, where a small rate already does much.
    grid = mildest + (strongest - mildest) * np.linspace(0, 1, _GRID) ** (1 if vary == "rt" else 2)
    # A grid and not a bisection: a stronger temporary measure can make the next wave worse.
    excess = setting.excess(setting.trial({vary: grid}))
    closest = float(grid[np.flatnonzero(excess <= excess.min() + 1e-9)[-1]])

    def shortfall(value: float) -> float:
        return _judge(setting, setting.scenario_with({vary: value}), nine_in_ten)[0]

    if nine_in_ten:
        guess = float(grid[np.argmax(excess <= 0)]) if excess.min() <= 0 else closest
        value = _search_ensemble(shortfall, mildest, guess, closest)
    else:
        value = _refine(setting, vary, grid, excess)
    if value is None:
        return _infeasible(setting, vary, closest, nine_in_ten)
    if value != mildest:
        value = _rounded(value, strongest, shortfall)
    answer = setting.scenario_with({vary: value})
    return Solution(
        feasible=True,
        value=value,
        scenario=answer,
        reason="not_needed" if value == mildest else "found",
        beds_needed=math.ceil(_judge(setting, answer, nine_in_ten)[1]),
        sentence=_sentence(setting, vary, value, value == mildest, nine_in_ten),
        cautions=(*_margins(setting, vary, value, value == mildest or nine_in_ten), *setting.cautions(answer, (vary,))),
    )


def span(setting: Setting, vary: str) -> tuple[float, float]:
    """From no measure at all to the strongest there can be."""
    if vary != "rt":
        return 0, 1
    return float(max(setting.unchanged.curve(key)[setting.first_row :].max() for key in ("r0", "rt"))), 0


def in_words(setting: Setting, vary: str, value: float) -> str:
    """A lever's value as the subject of a sentence."""
    declared = setting.scenario.definition.parameters[vary]
    if vary == "rt":
        planned = setting.unchanged.curve("rt")[setting.covered()[:, 0]]
        now = planned[0]
        # Where the plan changes meanwhile, no one percentage is true.
        if value > now or now == 0 or np.ptp(planned) > 0:
            return _("Rt at {value}", value=declared.describe(value))
        return _(
            "Rt at {value} ({less} less contact than planned)",
            value=declared.describe(value),
            less=percent(1 - value / now),
        )
    texts = {
        "confinement_rate": _("confinement at {value}", value=declared.describe(value)),
        "quarantine_share": _("testing and quarantine at {value}", value=declared.describe(value)),
        "vaccination_share": _("vaccination at {value}", value=declared.describe(value)),
        "icu_beds": _("{value} ICU beds", value=whole(value)),
    }
    return texts[vary]


def unit_name(setting: Setting) -> str:
    return _("the ICU") if setting.target == "icu" else _("the wards")


def _margins(setting: Setting, vary: str, value: float, has_room: bool) -> Iterator[str]:
    if not has_room and ranges.has_bands(setting.scenario):
        yield _(
            "This only just fits in the central run, so it fails in about half of the others. For a margin, ask for "
            "9 runs out of 10."
        )
    susceptible = setting.unchanged.curve("susceptible")[setting.first_row] / setting.scenario.population
    if vary == "rt" and susceptible < 0.9:
        yield _(
            "This Rt is before immunity. After it, the Rt that you would measure is about {rt}.",
            rt=number(value * susceptible),
        )


def _judge(setting: Setting, scenario: Scenario, nine_in_ten: bool) -> tuple[float, float]:
    """The excess and the peak of a finished scenario, run as the Plan view will run it."""
    if not nine_in_ten:
        run = simulation.run(scenario)
        return float(setting.excess(run)[0]), float(setting.peak(run)[0])
    batch = ensemble.run(scenario).batch
    excess, peak = (
        float(ensemble.nine_in_ten(each[:MEMBERS])) for each in (setting.excess(batch), setting.peak(batch))
    )
    return excess, peak


def _already_enough(setting: Setting, nine_in_ten: bool) -> bool:
    if setting.excess(setting.unchanged)[0] > 0:
        return False
    return not nine_in_ten or _judge(setting, setting.scenario, nine_in_ten)[0] <= 0


def _refine(setting: Setting, vary: str, grid: Array, excess: Array) -> float | None:
    for _round in range(4):
        if excess.min() > 0:
            return None if _round == 0 else float(grid[-1])
        first = int(np.argmax(excess <= 0))
        if first == 0 or abs(grid[first] - grid[first - 1]) <= _PRECISION * abs(grid[first]):
            break
        grid = np.linspace(grid[first - 1], grid[first], _GRID)
        excess = setting.excess(setting.trial({vary: grid}))
    return float(grid[np.argmax(excess <= 0)])


def _search_ensemble(shortfall: Callable[[float], float], mildest: float, guess: float, closest: float) -> float | None:
    """Each try is a whole ensemble, so the search steps out from the central answer and then bisects."""
    failing, working = mildest, guess
    if shortfall(guess) <= 0:
        if guess == mildest or shortfall(mildest) <= 0:
            return mildest
    else:
        for share in (0.15, 0.5, 1):
            failing, working = working, guess + share * (closest - guess)
            if shortfall(working) <= 0:
                break
        else:
            return None
    for _halving in range(16):
        if abs(working - failing) <= _ENSEMBLE_PRECISION * abs(working):
            break
        middle = (working + failing) / 2
        failing, working = (failing, middle) if shortfall(middle) <= 0 else (middle, working)
    return working


def _rounded(value: float, strongest: float, shortfall: Callable[[float], float]) -> float:
    """To four digits on the safe side, confirmed by a run of its own."""
    if value == strongest:
        return value
    step = 10 ** (math.floor(math.log10(value)) - 3)
    towards, outwards = (math.floor, -1) if strongest < value else (math.ceil, 1)
    for extra in range(4):
        candidate = min(float(f"{(towards(value / step) + outwards * extra) * step:.4g}"), max(strongest, value))
        if shortfall(candidate) <= 0:
            return candidate
    return value


def _infeasible(setting: Setting, vary: str, closest: float, nine_in_ten: bool) -> Solution:
    stopped = Setting(setting.scenario, setting.start, None, setting.target).scenario_with({"rt": 0})
    excess, peak = _judge(setting, stopped, nine_in_ten)
    best = setting.scenario_with({vary: float(f"{closest:.4g}")})
    figures = {"unit": unit_name(setting), "date": long_date(setting.start)}
    unchanged, row = setting.unchanged, setting.first_row
    if excess > 0 and unchanged.curve(setting.target)[row] > unchanged.curve(setting.beds)[row]:
        sentence = _(
            "On {date} it is too late: demand already exceeds capacity. {beds} beds are needed whatever is done.",
            beds=whole(math.ceil(peak)),
            **figures,
        )
    elif excess > 0:
        sentence = _(
            "From {date} it is too late: those already infected will fill {unit}. {beds} beds are needed whatever "
            "is done.",
            beds=whole(math.ceil(peak)),
            **figures,
        )
    else:
        peak = _judge(setting, best, nine_in_ten)[1]
        sentence = _(
            "This measure alone cannot keep {unit} within capacity. At best, with {level}, {beds} beds are needed.",
            level=in_words(setting, vary, float(f"{closest:.4g}")),
            beds=whole(math.ceil(peak)),
            **figures,
        )
    cautions = [_("These beds suffice in 9 runs out of 10.")] if nine_in_ten else []
    if excess <= 0 and setting.until and setting.until < setting.scenario.end:
        cautions.append(_("The epidemic may return after the measure ends. Try a later end, or none."))
    return Solution(
        False, None, best, "already_infected" if excess > 0 else "too_weak", math.ceil(peak), sentence, tuple(cautions)
    )


def _sentence(setting: Setting, vary: str, value: float, not_needed: bool, nine_in_ten: bool) -> str:
    figures = {"unit": unit_name(setting), "date": long_date(setting.start), "end": long_date(setting.scenario.end)}
    if not_needed:
        sentence = _("No such measure is needed from {date} to keep {unit} within capacity until {end}.", **figures)
    else:
        level = in_words(setting, vary, value)
        sentence = _(
            "From {date}, it takes {level}, or a stronger measure, to keep {unit} within capacity until {end}.",
            level=level,
            **figures,
        )
        if _already_enough(setting, nine_in_ten):
            sentence = f"{_('The plan as it stands is already enough.')} {sentence}"
    return f"{sentence} {_('That holds in 9 runs out of 10.')}" if nine_in_ten else sentence
