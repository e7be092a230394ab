"""Adding a measure with a sensible start, and saying what each one does."""

from collections.abc import Iterator
from datetime import date, timedelta

from seirqc import simulation
from seirqc.errors import InputError
from seirqc.formatting import short_date, whole
from seirqc.i18n import _
from seirqc.limits import NO_LIMIT
from seirqc.model import Lever
from seirqc.parameter import expected_one_of
from seirqc.scenario import Measure, Scenario
from seirqc.schedule import numbers_on

_WEEK = timedelta(days=7)
_NOTICE = timedelta(days=3)


def add(scenario: Scenario, lever_key: str, today: date) -> Scenario:
    levers = {lever.key: lever for lever in scenario.definition.levers}
    if lever_key not in levers:
        raise InputError(expected_one_of(list(levers), lever_key))
    lever = levers[lever_key]
    start = _suggested_start(scenario, lever, today)
    declared = scenario.definition.parameters
    values = {
        key: min(max(value, declared[key].minimum), declared[key].maximum)
        for key, value in lever.suggest(numbers_on(scenario, start)).items()
    }
    return scenario.replace(measures=[*scenario.measures, Measure(label=lever.label, start=start, set=values)])


def folded(scenario: Scenario) -> list[Measure]:
    """The measures, with all the fitted ones as a single one that sets nothing."""
    history = [measure for measure in scenario.measures if measure.fitted]
    planned = [measure for measure in scenario.measures if not measure.fitted]
    if not history:
        return planned
    first = min(measure.start for measure in history)
    last = max(scenario.fitted_until or first, *(measure.start for measure in history))
    return [
        Measure(label=_("Fitted history"), start=min(first, scenario.start), end=last, set={}, fitted=True),
        *planned,
    ]


def lever_of(scenario: Scenario, measure: Measure) -> Lever | None:
    return scenario.definition.lever_for(list(measure.set))


def span_text(measure: Measure) -> str:
    if measure.end is None:
        return _("From {start}", start=short_date(measure.start))
    return _("{start} to {end}", start=short_date(measure.start), end=short_date(measure.end))


def settings_text(scenario: Scenario, measure: Measure) -> str:
    declared = scenario.definition.parameters
    if measure.fitted and not measure.set:
        return _("The spread and the shares that follow your figures. The last values then hold.")
    return "; ".join(
        f"{_(declared[key].label)}: {declared[key].describe(value, terse=True)}" for key, value in measure.set.items()
    )


def meaning(scenario: Scenario, index: int) -> str:
    """What the measure means in practice."""
    measure = scenario.measures[index]
    lever = lever_of(scenario, measure)
    if lever is None:
        return settings_text(scenario, measure)
    without = numbers_on(scenario, measure.start, without=index)
    return lever.explain(without | measure.set | {"population": scenario.population}, without)


def surprises(scenario: Scenario, index: int) -> Iterator[str]:
    """Ways in which the measure does less than its card suggests."""
    measure = scenario.measures[index]
    if measure.start > scenario.end or (measure.end and measure.end < scenario.start):
        yield _("It falls outside the days simulated, so it has no effect.")
        return
    if measure.start < scenario.outlook_start > scenario.start:
        yield _(
            "It starts within the fitted history, and rewrites it. Start it on {date} or later.",
            date=short_date(scenario.outlook_start),
        )
        return
    if not any(index in period.setters.values() for period in scenario.periods):
        yield _("Another measure replaces it on every day, so it has no effect.")
        return
    if measure.start < scenario.start:
        yield _("It began before the first day, so it applies from the start.")
    lever = lever_of(scenario, measure)
    if lever is None or (key := lever.sets[0]) not in measure.set:
        return
    yield from if_weaker(scenario, key, measure.set[key], numbers_on(scenario, measure.start, without=index)[key])
    takeovers = [
        other.start
        for other in scenario.measures
        if measure.start < other.start <= (measure.end or scenario.end)
        and (other.set.get(key, measure.set[key]) - measure.set[key]) * lever.tightens < 0
    ]
    if takeovers:
        yield _("A later, weaker measure takes over on {date}.", date=short_date(min(takeovers)))


def if_weaker(scenario: Scenario, key: str, value: float, beneath: float) -> Iterator[str]:
    model = scenario.definition
    lever = model.lever_for([key])
    if lever and (value - beneath) * lever.tightens < 0:
        yield _("This is weaker than what it replaces ({before}).", before=model.parameters[key].describe(beneath))


def lost_capacity(scenario: Scenario) -> Iterator[str]:
    """Measures that leave fewer beds than there would otherwise be."""
    declared = scenario.definition.parameters
    for index, measure in enumerate(scenario.measures):
        for key in () if measure.fitted else (key for key in measure.set if declared[key].is_capacity):
            if measure.set[key] < (before := numbers_on(scenario, measure.start, without=index)[key]) < NO_LIMIT:
                yield _(
                    "{name}: a measure lowers them from {before} to {after} on {date}.",
                    name=_(declared[key].label),
                    before=whole(before),
                    after=whole(measure.set[key]),
                    date=short_date(measure.start),
                )


def _suggested_start(scenario: Scenario, lever: Lever, today: date) -> date:
    """Today in a live plan. Otherwise just before the trouble, and not hidden by a measure of the same kind."""
    if scenario.outlook_start <= today < scenario.end:
        return today
    trouble = simulation.run(scenario).summary().act_by
    start = (
        trouble - _NOTICE
        if trouble
        else scenario.outlook_start + min(2 * _WEEK, (scenario.end - scenario.outlook_start) // 4)
    )
    rivals = [
        m.start for m in scenario.measures if not m.fitted and m.set.keys() & set(lever.sets) and m.start < scenario.end
    ]
    return max(start, scenario.outlook_start, *(min(rival + _WEEK, scenario.end) for rival in rivals))
