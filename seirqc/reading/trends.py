"""Telling daily counts from running totals by how they move."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from seirqc.engine.arrays import Array
from seirqc.errors import excerpt
from seirqc.language.i18n import _
from seirqc.reading.meanings import meaning
from seirqc.reading.options import Counting, Question
from seirqc.reading.table import Indices


@dataclass(frozen=True)
class Trend:
    """The changes from each report to the next, over all strands."""

    rises: int
    falls: int
    plateaus: int
    """Unchanged above zero."""
    repeats_dates: bool
    falls_after_falls: int
    sharp_falls: int
    """By more than a twentieth."""
    steep_falls: int
    """By more than a fifth."""
    risen: float
    fallen: float
    moving_strands: int
    all_zero: bool

    @classmethod
    def of(cls, values: Array, strands: Indices, days: Indices) -> Self:
        """From rows in order of strand, then day."""
        present = ~np.isnan(values)
        values, strands, days = values[present], strands[present], days[present]
        same_strand = np.diff(strands) == 0
        follows = same_strand & (np.diff(days) > 0)
        steps, before = np.diff(values)[follows], values[:-1][follows]
        down = steps < 0
        return cls(
            rises=int((steps > 0).sum()),
            falls=int(down.sum()),
            plateaus=int(((steps == 0) & (before > 0)).sum()),
            repeats_dates=bool(same_strand.sum() > 2 * follows.sum()),
            falls_after_falls=int((down[1:] & down[:-1]).sum()),
            sharp_falls=int((down & (-steps > before / 20)).sum()),
            steep_falls=int((down & (-steps > before / 5)).sum()),
            risen=float(steps[steps > 0].sum()),
            fallen=float(-steps[down].sum()),
            moving_strands=len(np.unique(strands[1:][follows][steps != 0])),
            all_zero=not values.any(),
        )

    @property
    def looks_cumulative(self) -> bool:
        changes = self.rises + self.falls
        declines = self.falls_after_falls >= self.falls / 2 > 0 and self.fallen > 0.02 * self.risen
        slight = self.steep_falls <= 0.02 * changes and (self.fallen <= 0.1 * self.risen or not self.sharp_falls)
        rare = self.falls <= 0.04 * (changes + self.plateaus)
        return self.falls <= max(1, 0.15 * changes) and (slight or rare) and not declines

    @property
    def looks_fixed(self) -> bool:
        return self.plateaus > 9 * max(self.rises + self.falls, 1)

    @property
    def looks_daily(self) -> bool:
        often = self.sharp_falls >= 0.15 * (self.rises + self.falls) or self.falls > self.rises / 2 > 2
        return often and self.fallen >= 0.15 * self.risen and (self.falls > 1 or self.fallen >= self.risen > 0)


def counting(quantity: str, header: str, trend: Trend, of_cases: Counting | None, summed: bool) -> Counting:
    """`summed` is whether the file adds the column up at the bottom, which people also do to running totals."""
    said = meaning(header)
    if "cumulative" in said.signals:
        return "cumulative"
    # "Cases on the day" is also written over running totals.
    contradicted = not said.signals & {"new", "daily", "weekly"} and trend.looks_cumulative and trend.rises >= 8
    if said.says_daily and not contradicted:
        return "daily"
    says_total = "total" in said.signals
    if trend.all_zero:
        return of_cases or "cumulative"
    # A few deaths that happen never to fall prove little beside cases that are daily.
    weak = of_cases == "daily" and trend.rises < 8 and not says_total
    # With a row for each patient, the values say nothing of the day's count.
    if trend.looks_cumulative and not (weak or said.says_daily or trend.repeats_dates):
        return "cumulative"
    if trend.looks_daily and (summed or (not says_total and (trend.falls > 1 or of_cases == "daily"))):
        return "daily"
    raise Question(
        _("It is not clear whether {column} holds new counts or running totals.", column=excerpt(header)),
        f"counts.{quantity}",
        {"daily": _("New in each day or week"), "cumulative": _("Running totals")},
    )
