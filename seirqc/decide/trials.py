"""Trying many versions of a measure on one scenario, as a batch."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from seirqc import simulation
from seirqc.errors import InputError
from seirqc.formatting import day_count, long_date, short_date, whole
from seirqc.i18n import _
from seirqc.limits import NO_LIMIT
from seirqc.parameter import expected_one_of
from seirqc.rk4 import Array, Integers
from seirqc.scenario import Measure, Scenario
from seirqc.simulation import Run

DAY = timedelta(days=1)
_LOOK_BEYOND = 365


@dataclass(frozen=True)
class Setting:
    """A scenario, the dates of a new measure, and the beds that it has to protect."""

    scenario: Scenario
    start: date
    until: date | None = None
    target: str = "icu"

    def __post_init__(self) -> None:
        scenario = self.scenario
        if scenario.model != "seircq":
            raise InputError(_("Only SEIRCQ has beds, so only it can answer this. Switch the model."))
        if self.target not in ("icu", "ward"):
            raise InputError(expected_one_of(["icu", "ward"], self.target), "target")
        check_start(scenario, self.start)
        if self.until and self.until < self.start:
            raise InputError(_("A measure cannot end before it starts, on {start}.", start=short_date(self.start)))
        if scenario.periods[-1].numbers[self.beds] >= NO_LIMIT:
            raise InputError(_("Enter your beds under “Place and beds” first."))

    @property
    def beds(self) -> str:
        return f"{self.target}_beds"

    @cached_property
    def unchanged(self) -> Run:
        return simulation.run(self.scenario)

    @property
    def first_row(self) -> int:
        return (self.start - self.scenario.start).days

    def covered(self, delays: Integers | int = 0) -> NDArray[np.bool_]:
        """Whether the measure applies, as (rows, members), for members that start so many days late."""
        rows = np.arange(self.scenario.days + 1)[:, None]
        last = (self.until - self.scenario.start).days if self.until else self.scenario.days
        return np.asarray((rows >= self.first_row + delays) & (rows <= last))

    def trial(self, values: Mapping[str, Array | float], delays: Integers | int = 0) -> Run:
        """A batch in which the measure sets these values, each a number, one per member, or (rows, members)."""
        covered = self.covered(delays)
        return simulation.run_daily(
            self.scenario, {key: np.where(covered, value, self.unchanged[key]) for key, value in values.items()}
        )

    def excess(self, run: Run) -> Array:
        """Each member's worst demand above capacity from the measure's start on. Zero or less is within capacity."""
        skipped = (self.start - run.scenario.start).days
        return np.asarray((run[self.target] - run[self.beds])[skipped:].max(axis=0))

    def peak(self, run: Run) -> Array:
        return np.asarray(run[self.target][(self.start - run.scenario.start).days :].max(axis=0))

    def deaths(self, run: Run) -> Array:
        """Each member's by the horizon, leaving out those in a fitted history."""
        skipped = (self.scenario.outlook_start - self.scenario.start).days
        return np.asarray(run["deaths"][self.scenario.days] - (run["deaths"][skipped] if skipped else 0))

    def scenario_with(self, values: Mapping[str, float], start: date | None = None) -> Scenario:
        """The scenario with a measure for each value, exactly as `trial` runs it."""
        model = self.scenario.definition
        added = [
            Measure(
                label=lever.label if (lever := model.lever_for([key])) else "",
                start=start or self.start,
                end=self.until,
                set={key: value},
            )
            for key, value in values.items()
        ]
        return overlaid(self.scenario, added)

    def cautions(self, answer: Scenario, keys: tuple[str, ...]) -> Iterator[str]:
        """Ways in which staying within capacity to the horizon is less than it sounds."""
        end = self.scenario.end
        if any(
            _is_displaced(measure, key, self.start, self.until) for measure in self.scenario.measures for key in keys
        ):
            yield _("While it lasts, this takes the place of later measures of the same kind.")
        skipped = (self.scenario.outlook_start - self.scenario.start).days
        if (self.unchanged[self.target] > self.unchanged[self.beds])[skipped : self.first_row].any():
            yield _("Capacity is already exceeded before this measure starts.")
        yield from self._other_unit(answer)
        longer = answer.unchecked(days=answer.days + _LOOK_BEYOND)
        if simulation.is_too_costly(longer):
            return
        continued = simulation.run(longer)
        overflow = self._overflow_after(continued, end)
        if self.until and self.until < end:
            after = continued.curve("exposed")[(self.until - answer.start).days + 1 :]
            if after.max() > 1.1 * max(after[0], 1):
                yield _("The epidemic grows again after the measure ends on {date}.", date=long_date(self.until))
        if overflow:
            yield _(
                "The peak is only postponed: capacity is exceeded on {date}, after the last day simulated.",
                date=long_date(overflow),
            )
        elif not self.until:
            ours = [
                m
                for m in answer.measures
                if m not in self.scenario.measures and m.end is None and m.set.keys() <= set(keys)
            ]
            lifted = longer.unchecked(measures=[m.replace(end=end) if m in ours else m for m in answer.measures])
            if not simulation.is_too_costly(lifted) and (overflow := self._overflow_after(simulation.run(lifted), end)):
                yield _(
                    "The measure has to stay: lifted on {end}, the epidemic returns and exceeds capacity on {date}.",
                    end=long_date(end),
                    date=long_date(overflow),
                )

    def _other_unit(self, answer: Scenario) -> Iterator[str]:
        other = "ward" if self.target == "icu" else "icu"
        strain = simulation.run(answer).outlook().load(other, f"{other}_beds")
        if strain.shortfall[0] > 0.5:
            figures = {"beds": whole(strain.shortfall[0]), "days": day_count(int(strain.days_over[0]))}
            if other == "ward":
                yield _("With this, the wards overflow for {days}. Beds short at worst: {beds}.", **figures)
            else:
                yield _("With this, the ICU overflows for {days}. Beds short at worst: {beds}.", **figures)

    def _overflow_after(self, run: Run, day: date) -> date | None:
        first = (day - run.scenario.start).days + 1
        over = np.flatnonzero(run.curve(self.target)[first:] > run.curve(self.beds)[first:] + 0.5)
        return run.scenario.date_of(first + over[0]) if over.size else None


def check_start(scenario: Scenario, start: date) -> None:
    if not scenario.outlook_start <= start < scenario.end:
        first, last = short_date(scenario.outlook_start), short_date(scenario.end - DAY)
        raise InputError(_("The measure has to start between {first} and {last}.", first=first, last=last))


def overlaid(scenario: Scenario, added: list[Measure]) -> Scenario:
    """With measures that prevail on all their dates. The format would let any that starts later win."""
    measures = list(scenario.measures)
    for new in added:
        for key in new.set:
            measures = [part for measure in measures for part in _making_way(measure, key, new)]
    return scenario.replace(measures=[*measures, *added])


def _is_displaced(measure: Measure, key: str, start: date, until: date | None) -> bool:
    return key in measure.set and start < measure.start <= (until or date.max)


def _making_way(measure: Measure, key: str, new: Measure) -> Iterator[Measure]:
    if not _is_displaced(measure, key, new.start, new.end):
        yield measure
        return
    if rest := {k: v for k, v in measure.set.items() if k != key}:
        yield measure.replace(set=rest, ranges={k: v for k, v in measure.ranges.items() if k != key})
    if new.end and (measure.end or date.max) > new.end:
        yield measure.replace(
            start=new.end + DAY,
            set={key: measure.set[key]},
            ranges={k: v for k, v in measure.ranges.items() if k == key},
        )
