"""Turns overlapping measures into periods within which no parameter changes."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from seirqc.documents.scenario import Scenario


@dataclass(frozen=True)
class Period:
    first_row: int
    rows: int
    numbers: dict[str, float]
    setters: dict[str, int]
    """For each parameter that a measure decides, that measure's place in the list."""


def periods(scenario: Scenario) -> list[Period]:
    """Periods that cover all `days` + 1 rows."""
    origin = scenario.start.toordinal()
    edges = {0, scenario.days + 1}
    for measure in scenario.measures:
        edges.add(measure.start.toordinal() - origin)
        if measure.end:
            edges.add(measure.end.toordinal() + 1 - origin)
    ranked = _weakest_first(scenario)
    result = []
    for first, following in pairwise(sorted(edge for edge in edges if 0 <= edge <= scenario.days + 1)):
        setters = _setters(scenario, ranked, scenario.date_of(first))
        result.append(Period(first, following - first, _numbers(scenario, setters), setters))
    return result


def numbers_on(scenario: Scenario, day: date, without: int | None = None) -> dict[str, float]:
    """The numeric parameters in force on a date, optionally leaving one measure out."""
    ranked = [index for index in _weakest_first(scenario) if index != without]
    return _numbers(scenario, _setters(scenario, ranked, day))


def setters_beneath(scenario: Scenario, index: int) -> dict[str, int]:
    """By parameter, the measure that would decide it on the day that this one takes effect."""
    ranked = _weakest_first(scenario)
    day = max(scenario.measures[index].start, scenario.outlook_start)
    return _setters(scenario, ranked[: ranked.index(index)], day)


def numbers_beneath(scenario: Scenario, index: int) -> dict[str, float]:
    """The numeric parameters that a measure takes over from."""
    return _numbers(scenario, setters_beneath(scenario, index))


def _weakest_first(scenario: Scenario) -> list[int]:
    # The sort is stable, so of two measures that start together the later in the list wins.
    return sorted(range(len(scenario.measures)), key=lambda index: scenario.measures[index].start)


def _setters(scenario: Scenario, ranked: list[int], day: date) -> dict[str, int]:
    setters: dict[str, int] = {}
    for index in ranked:
        measure = scenario.measures[index]
        if measure.start > day:
            break
        if measure.end is None or day <= measure.end:
            setters.update(dict.fromkeys(measure.set, index))
    return setters


def _numbers(scenario: Scenario, setters: dict[str, int]) -> dict[str, float]:
    given = scenario.parameters | {key: scenario.measures[index].set[key] for key, index in setters.items()}
    values = scenario.definition.complete(given)
    return {key: float(value) for key, value in values.items() if not isinstance(value, str)}
