"""The answer to "How late?"."""

from dataclasses import dataclass
from datetime import date

from seirqc.documents.scenario import Scenario
from seirqc.language.formatting import long_date, whole
from seirqc.language.i18n import _
from seirqc.searches.how_late import Delay, delayed, last_working_delay, longest_delay, weekly_delays
from seirqc.searches.trials import DAY, Setting
from seirqc.wording import measure_texts
from seirqc.wording.levers import in_words, side_effect_texts, unit_name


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
    last = last_working_delay(setting, vary, value)
    needed = setting.excess(setting.unchanged)[0] > 0
    delays = weekly_delays(setting, vary, value, (last or 0) if needed else 0)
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
    if needed and (last or 0) + 7 <= longest_delay(setting):
        sentence += " " + _week_later(setting, vary, value, last or 0)
    cautions = side_effect_texts(setting, answer, (vary,)) if needed else side_effect_texts(setting, scenario, ())
    # Waiting for a weaker measure does good, which would otherwise look like a reason to wait.
    weaker = measure_texts.if_weaker(scenario, vary, value, float(setting.unchanged.curve(vary)[setting.first_row]))
    return Deadline(last_date, answer, delays, sentence, (*weaker, *(() if last is None else cautions)))


def _week_later(setting: Setting, vary: str, value: float, delay: int) -> str:
    on_time, late = delayed(setting, vary, value, [delay, delay + 7])
    deaths, beds = late.deaths - on_time.deaths, late.peak - on_time.peak
    if round(deaths) <= 0 or round(beds) < 0:
        return _("The table shows what a later start changes.")
    return _(
        "Starting a week later adds {deaths} to the deaths and {beds} to the beds needed.",
        deaths=whole(deaths),
        beds=whole(beds),
    )
