"""Forecasts, and how earlier ones would have fared on the user's own figures."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from typing import TYPE_CHECKING

import numpy as np
from dash.development.base_component import Component

from layouts import figures, parts
from layouts.data.fit_form import POPULATION
from layouts.forms import Form
from layouts.kits import html
from layouts.palette import INK, colour_of, tint
from layouts.parts import button, does
from layouts.screen import Figure, Screen
from seirqc.forecast_result import HORIZONS, Forecast, Target
from seirqc.formatting import day_and_month, listing, long_date, number, percent, short_date, whole
from seirqc.i18n import N_, _
from seirqc.model import Card, Table
from seirqc.observed import Observed
from seirqc.parameter import Kind, Parameter
from seirqc.rk4 import Array
from seirqc.workspace import Workspace

if TYPE_CHECKING:
    from seirqc.forecasting import Score

_TARGETS = {
    "icu": (N_("Patients in the ICU"), "icu"),
    "ward": (N_("Patients on wards"), "ward"),
    "weekly_deaths": (N_("Deaths a week"), "deaths"),
    "weekly_cases": (N_("Confirmed cases a week"), "confirmed"),
}
_QUESTIONS = (
    POPULATION,
    Parameter("fit.origin", N_("Use figures through"), "", kind=Kind.DATE, when_blank=N_("The last figures")),
    Parameter(
        "fit.every",
        N_("Forecast every"),
        "",
        kind=Kind.CHOICE,
        choices={"28": N_("4 weeks"), "14": N_("2 weeks"), "7": N_("Week")},
    ),
)
_LOW, _LOWER, _MEDIAN, _UPPER, _HIGH = 0, 2, 3, 4, 6
_DAYS_SHOWN = 84
_ENOUGH_FORECASTS = 20


def form_for(workspace: Workspace, observed: Observed, typed: Mapping[str, str]) -> Form:
    population = (workspace.fit and workspace.fit.options.population) or observed.population
    return Form(_QUESTIONS, typed, {POPULATION.key: population, "fit.every": "28"})


def outlook(screen: Screen, observed: Observed) -> list[Component]:
    explanation = _(
        "A forecast says what is likely in the next four weeks, allowing for the way that behaviour drifts. "
        "A scenario, in the Plan view, says what would happen if its assumptions held."
    )
    asking = _asking(
        screen, observed, _("Forecast: what is likely"), explanation, "fit.origin", _("Make a forecast"), "forecast"
    )
    forecast = screen.workspace.forecast
    return [
        asking,
        html.Div(_forecast(screen, observed, forecast) if forecast else [], id="forecast", className="step"),
    ]


def track_record(screen: Screen, observed: Observed) -> list[Component]:
    explanation = _(
        "This goes back to earlier dates, forecasts from only what was known then, and checks each forecast against "
        "what happened."
    )
    asking = _asking(
        screen,
        observed,
        _("Can the forecasts be trusted here?"),
        explanation,
        "fit.every",
        _("Check the track record"),
        "backtest",
    )
    past = screen.workspace.backtest
    return [asking, html.Div(_record(screen, observed, past) if past else [], id="record", className="step")]


def _asking(
    screen: Screen, observed: Observed, title: str, explanation: str, key: str, label: str, job: str
) -> Component:
    form = form_for(screen.workspace, observed, screen.ui.form)
    return parts.panel(
        title,
        html.P(explanation),
        html.Div([form.field(POPULATION.key), form.field(key)], className="form-grid"),
        html.Div(button(label, does("job", name=job), "primary", id=f"run-{job}"), className="row"),
        look="wide spaced",
    )


def _targets(forecasts: Sequence[Forecast]) -> list[Target]:
    found = {target for forecast in forecasts for target in forecast.targets}
    return sorted(found, key=list(_TARGETS).index)


def _forecast(screen: Screen, observed: Observed, forecast: Forecast) -> list[Component]:
    from seirqc.fitting import caution_text  # Imports SciPy, which the first page does not need.

    targets, end = _targets([forecast]), forecast.last + timedelta(HORIZONS[-1])
    cards = [
        Card(
            target,
            _(_TARGETS[target][0]),
            whole(row[_MEDIAN]),
            _("95%: {low} to {high}", low=whole(row[_LOW]), high=whole(row[_HIGH])),
        )
        for target in targets
        for row in forecast.targets[target][-1:]
    ]
    first = max(observed.start, forecast.last - timedelta(_DAYS_SHOWN))
    charts = [
        parts.chart(
            screen,
            f"forecast-{target}",
            _(_TARGETS[target][0]),
            "",
            _chart(screen, observed, [forecast], target, first),
        )
        for target in targets
    ]
    rows = [
        [
            _(_TARGETS[target][0]),
            *(
                [whole(row[_MEDIAN]), html.Small(f"{whole(row[_LOW])} – {whole(row[_HIGH])}")]
                for row in forecast.targets[target]
            ),
        ]
        for target in targets
    ]
    title = _("Most likely figure and 95% range")
    table = Table(title, [_("Outcome"), *(short_date(forecast.last + timedelta(days)) for days in HORIZONS)], rows)
    headline = _("Forecast for {date}, from figures through {last}", date=long_date(end), last=long_date(forecast.last))
    return [
        html.Div(html.H2(headline, id="result-headline", tabIndex=-1), className="lead"),
        parts.cards(cards),
        parts.cautions(map(caution_text, forecast.cautions), "forecast-cautions"),
        html.Div(charts, className="panels"),
        parts.panel(title, parts.table(table)),
    ]


def _record(screen: Screen, observed: Observed, past: Sequence[Forecast]) -> list[Component]:
    from seirqc.forecasting import score  # Imports SciPy, which the first page does not need.

    scores = sorted(
        (each for each in score(observed, past) if each.count), key=lambda each: list(_TARGETS).index(each.target)
    )
    charts = [
        parts.chart(
            screen,
            f"record-{each.target}",
            _(_TARGETS[each.target][0]),
            verdict(each),
            _chart(screen, observed, past, each.target, observed.start),
            "wide",
        )
        for each in scores
    ]
    rows = [
        [
            _(_TARGETS[each.target][0]),
            whole(each.count),
            "—" if each.relative_wis is None else number(each.relative_wis, trim=False),
            percent(each.coverage_50 or 0),
            percent(each.coverage_95 or 0),
        ]
        for each in scores
    ]
    header = [
        _("Outcome"),
        _("Figures checked"),
        _("Relative WIS"),
        _("Inside the 50% range"),
        _("Inside the 95% range"),
    ]
    caption = _("Relative WIS is our error divided by that of assuming no change. Below 1 is better.")
    return [
        html.Div(html.H2(_overall(scores), id="result-headline", tabIndex=-1), className="lead"),
        parts.cautions(_doubts(scores), "record-cautions"),
        parts.panel(_("Scores"), parts.table(Table(_("Scores"), header, rows)), caption=caption),
        html.Div(charts, className="panels"),
    ]


def _is_better(score: "Score") -> bool:
    return score.relative_wis is not None and round(score.relative_wis, 2) < 1


def verdict(score: "Score") -> str:
    if _is_better(score):
        skill = _(
            "Errors were {share} smaller than from assuming no change.", share=percent(1 - (score.relative_wis or 0))
        )
    else:
        skill = _("No better than assuming no change.")
    return f"{skill} " + _(
        "What happened fell inside the 95% range {share} of the time.", share=percent(score.coverage_95 or 0)
    )


def _overall(scores: Sequence["Score"]) -> str:
    no_better = [_(_TARGETS[each.target][0]) for each in scores if not _is_better(each)]
    if not scores:
        return _("There is not enough later data to check these forecasts against.")
    if len(no_better) == len(scores):
        return _("On these figures, the model did no better than assuming no change.")
    if no_better:
        return _(
            "The model did no better than assuming no change for: {outcomes}. It did better for the rest.",
            outcomes=listing(no_better),
        )
    return _("On these figures, the model did better than assuming no change.")


def _doubts(scores: Sequence["Score"]) -> list[str]:
    doubts = []
    if narrow := [_(_TARGETS[each.target][0]) for each in scores if (each.coverage_95 or 0) < 0.85]:
        doubts.append(
            _(
                "The ranges were too narrow here for: {outcomes}. Allow for more than they show.",
                outcomes=listing(narrow),
            )
        )
    if any(each.count < _ENOUGH_FORECASTS for each in scores):
        doubts.append(_("With so few forecasts, these scores are largely luck."))
    return doubts


def _chart(screen: Screen, observed: Observed, forecasts: Sequence[Forecast], target: Target, first: date) -> Figure:
    from seirqc.forecasting import outcomes

    colour, actual = colour_of(_TARGETS[target][1]), outcomes(observed, target)
    made = [forecast for forecast in forecasts if target in forecast.targets]
    last = max(forecast.last for forecast in made) + timedelta(HORIZONS[-1])
    shown = actual[(first - observed.start).days : max((last - observed.start).days + 1, 1)]
    name = _("Simulated data") if observed.simulated else _("Reported")
    reported = figures.line(name, first, shown, INK, width=1.6) | {"connectgaps": True}
    fans = [_fan(observed, actual, forecast, target) for forecast in made]
    traces = [
        _outline(fans, _LOW, _HIGH, tint(colour, 0.16), _("95% range")),
        _outline(fans, _LOWER, _UPPER, tint(colour, 0.3), _("50% range")),
        {
            "type": "scatter",
            "mode": "lines",
            "name": _("Forecast"),
            "x": [day for days, _rows in fans for day in (*days, None)],
            "y": np.concatenate([[*rows[:, _MEDIAN], np.nan] for _days, rows in fans]),
            "line": {"color": colour, "width": 2, "dash": "6px,3px"},
            "yhoverformat": ",.0f",
        },
        reported,
    ]
    # One wild range should not flatten everything else.
    ceiling = min(np.nanmax(traces[0]["y"]), 2.5 * max(np.nanmax(traces[2]["y"]), np.nanmax(shown, initial=0)))
    table = [[_("Date"), _("Made on"), _("Forecast"), _("95% range"), name]]
    for days, rows in fans:
        for day, row in zip(days[1:], rows[1:], strict=True):
            happened = _on(observed, actual, day)
            span = f"{whole(row[_LOW])} – {whole(row[_HIGH])}"
            table.append(
                [
                    short_date(day),
                    day_and_month(days[0]),
                    whole(row[_MEDIAN]),
                    span,
                    "" if np.isnan(happened) else whole(happened),
                ]
            )
    return figures.figure(
        traces,
        summary=figures.describe(name, first, shown, Kind.COUNT),
        hovermode="closest",
        xaxis=figures.date_axis(first, last),
        yaxis=figures.value_axis([reported, {"y": [ceiling]}], Kind.COUNT, screen.workspace.log_axis),
    ) | {"table": table}


def _on(observed: Observed, actual: Array, day: date) -> float:
    row = (day - observed.start).days
    return float(actual[row]) if 0 <= row < len(actual) else np.nan


def _fan(observed: Observed, actual: Array, forecast: Forecast, target: Target) -> tuple[list[date], Array]:
    """Its dates and quantiles, opening from the last reported figure."""
    rows = np.array(forecast.targets[target], dtype=float)
    opening = _on(observed, actual, forecast.last)
    first_row = rows[0] if np.isnan(opening) else np.full(rows.shape[1], opening)
    return [forecast.last + timedelta(days) for days in (0, *HORIZONS)], np.vstack([first_row, rows])


def _outline(fans: Sequence[tuple[list[date], Array]], low: int, high: int, colour: str, name: str) -> figures.Trace:
    return {
        "type": "scatter",
        "mode": "none",
        "name": name,
        "x": [day for days, _rows in fans for day in (*days, *days[::-1], None)],
        "y": np.concatenate([[*rows[:, low], *rows[::-1, high], np.nan] for _days, rows in fans]),
        "fill": "toself",
        "fillcolor": colour,
        "hoverinfo": "skip",
    }
