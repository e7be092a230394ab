"""The last date on which a measure still works, and what each week of delay costs."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from seirqc import measures, simulation
from seirqc.decide.how_much import in_words, unit_name
from seirqc.decide.trials import DAY, Setting
from seirqc.formatting import long_date, whole
from seirqc.i18n import _
from seirqc.scenario import Scenario

_GRID = 64
_WEEKS_SHOWN = 8


@dataclass(frozen=True)
class Delay:
    start: date
    peak: float
    deaths: float
    works: bool


@dataclass(frozen=True)
class Deadline:
    last_date: date | None
    """None if even the earliest start fails."""
    scenario: Scenario
    """With the measure starting on that date, or else at the earliest."""
    delays: tuple[Delay, ...]
    """Starts a week apart, around the last date."""
    sentence: str
    cautions: tuple[str, ...]


def deadline(setting: Setting, vary: str, value: float) -> Deadline:
    """`setting.start` is the earliest that the measure could begin."""
    scenario = setting.scenario
    scenario.definition.parameters[vary].check(value, "value")
    longest = (min(setting.until or scenario.end, scenario.end - DAY) - setting.start).days
    last = _last_working(setting, vary, value, longest)
    needed = setting.excess(setting.unchanged)[0] > 0
    first_week = max((last or 0) // 7 - 2, 0) if needed else 0
    days = np.arange(7 * first_week, longest + 1, 7)[: _WEEKS_SHOWN + 1]
    batch = setting.trial({vary: value}, days)
    delays = tuple(
        Delay(setting.start + int(delay) * DAY, float(peak), float(deaths), bool(excess <= 0))
        for delay, peak, deaths, excess in zip(
            days, setting.peak(batch), setting.deaths(batch), setting.excess(batch), strict=True
        )
    )
    last_date = None if last is None else setting.start + last * DAY
    answer = setting.scenario_with({vary: value}, last_date if needed else None)
    figures = {
        "level": in_words(setting, vary, value),
        "unit": unit_name(setting),
        "date": long_date(last_date or setting.start),
    }
    if last is None:
        sentence = _("Even from {date}, {level} does not keep {unit} within capacity.", **figures)
    elif needed:
        sentence = _("{date} is the last day on which {level} can start and keep {unit} within capacity.", **figures)
    else:
        sentence = _("There is no deadline: the plan keeps {unit} within capacity without this measure.", **figures)
    if needed and (last or 0) + 7 <= longest:
        sentence += " " + _week_later(setting, vary, value, last or 0)
    cautions = setting.cautions(answer, (vary,)) if needed else setting.cautions(scenario, ())
    # Waiting for a weaker measure does good, which would otherwise look like a reason to wait.
    weaker = measures.if_weaker(scenario, vary, value, float(setting.unchanged.curve(vary)[setting.first_row]))
    return Deadline(last_date, answer, delays, sentence, (*weaker, *(() if last is None else cautions)))


def _last_working(setting: Setting, vary: str, value: float, longest: int) -> int | None:
    low, high = 0, longest
    while True:
        days = np.unique(np.linspace(low, high, _GRID).round().astype(int))
        working = np.flatnonzero(setting.excess(setting.trial({vary: value}, days)) <= 0)
        if not working.size:
            return low or None
        low = int(days[working[-1]])
        if low == high or days[working[-1] + 1] == low + 1:
            break
        high = int(days[working[-1] + 1])
    # A batch and a single run can differ in the last digits, and the user will see the single run.
    for delay in range(low, max(low - 3, -1), -1):
        if setting.excess(simulation.run(setting.scenario_with({vary: value}, setting.start + delay * DAY)))[0] <= 0:
            return delay
    return None


def _week_later(setting: Setting, vary: str, value: float, delay: int) -> str:
    batch = setting.trial({vary: value}, np.array([delay, delay + 7]))
    deaths, beds = (float(np.diff(figures)[0]) for figures in (setting.deaths(batch), setting.peak(batch)))
    if round(deaths) <= 0 or round(beds) < 0:
        return _("The table shows what a later start changes.")
    return _(
        "Starting a week later adds {deaths} to the deaths and {beds} to the beds needed.",
        deaths=whole(deaths),
        beds=whole(beds),
    )
