"""Cards and cautions that more than one model shows."""

from collections.abc import Callable, Iterator
from typing import Literal

import numpy as np

from seirqc.engine.arrays import Array
from seirqc.engine.outcomes import NEVER, still_rising
from seirqc.engine.simulation import Run
from seirqc.language.formatting import long_date, nonzero_whole, short_date, whole
from seirqc.language.i18n import _
from seirqc.model import Card


def strain(demand: str, capacity: str, figure: Literal["full_row", "shortfall", "days_over"]) -> Callable[[Run], Array]:
    """A `Card.per_member` for demand against a capacity."""

    def per_member(batch: Run) -> Array:
        figures = getattr(batch.load(demand, capacity), figure)
        return np.where(figures == NEVER, np.inf, figures)

    return per_member


def peak_card(run: Run, key: str, series: str, label: str, unit: str) -> Card:
    curve = run.curve(series)
    row = int(np.nanargmax(curve))
    when = short_date(run.scenario.date_of(row))
    if curve[row] == 0:
        detail = unit
    elif row == run.scenario.days:
        detail = _("{unit} on {date}, still rising", unit=unit, date=when)
    else:
        detail = _("{unit} on {date}", unit=unit, date=when)
    return Card(
        key, label, nonzero_whole(curve[row]), detail, per_member=lambda batch: np.nanmax(batch[series], axis=0)
    )


def total_card(run: Run, series: str, label: str, detail: str = "") -> Card:
    """A running total on the last day. In a fitted scenario, only what is still to come."""
    curve, scenario = run.curve(series), run.scenario
    past = curve[0] if scenario.fitted_until == scenario.start else 0
    lines = [detail or _("by {date}", date=short_date(scenario.end))]
    if curve[0] >= 0.5:
        figures = {"count": whole(curve[0]), "date": short_date(scenario.start)}
        lines.append(_("on top of {count} by {date}", **figures) if past else _("{count} by {date}", **figures))
    return Card(
        series, label, whole(curve[-1] - past), "\n".join(lines), per_member=lambda batch: batch[series][-1] - past
    )


def horizon_cautions(run: Run, infected: tuple[str, ...], watched: tuple[str, ...] = ()) -> Iterator[str]:
    if not any(run.curve(key).any() for key in infected):
        yield _(
            "Nobody is exposed or infectious on the first day, so nothing spreads. Set them under “On the first day”."
        )
    elif any(still_rising(run.curve(key)) for key in (*infected, *watched)):
        yield _(
            "The epidemic is still growing on {end}, the last day simulated. Simulate more days to see what follows.",
            end=long_date(run.scenario.end),
        )
