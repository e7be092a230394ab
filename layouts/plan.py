"""The Plan view: the conclusion, the key figures and the charts."""

from itertools import islice

from dash import html
from dash.development.base_component import Component

from layouts import bands, observed_points, parts, plan_charts, timeline
from layouts.screen import Screen
from seirqc.documents.scenario import Scenario
from seirqc.documents.workspace import Workspace
from seirqc.engine import ranges, simulation
from seirqc.engine.simulation import Run
from seirqc.language.formatting import short_date, whole
from seirqc.language.i18n import _
from seirqc.model import Chart, Summary
from seirqc.planning.presets import shown_name
from seirqc.wording import measure_texts
from seirqc.wording.summaries import summary_of


def view(screen: Screen) -> list[Component]:
    scenario = screen.scenario
    run = simulation.run(scenario)
    summary = summary_of(run)
    ranged = ranges.has_bands(scenario)
    return [
        html.Div([conclusion(scenario, summary), parts.axis_switch(screen)], className="view-head"),
        parts.cards(summary.cards, ranged=ranged),
        parts.slot("chances", look="reserved" if ranged else ""),
        parts.slot("bands-note", look="caution"),
        parts.cautions(cautions(screen.workspace, run, summary), "cautions"),
        html.Div([parts.panel(table.title, parts.table(table)) for table in summary.tables], id="tables"),
        html.Div([*_charts(screen, run), *_rankings(screen, summary)], id="charts", className="panels"),
        html.P(
            _(
                "A scenario shows what follows if its assumptions hold. It is not a forecast. The Method view lists "
                "its limits."
            ),
            className="hint",
        ),
    ]


def cautions(workspace: Workspace, run: Run, summary: Summary) -> list[str]:
    departures = observed_points.departures(observed_points.about(workspace, run.scenario), run)
    return [*departures, *summary.cautions, *islice(measure_texts.lost_capacity(run.scenario), 3)]


def with_bands(workspace: Workspace) -> bands.Bands:
    return bands.for_plan(workspace.scenario)


def _rankings(screen: Screen, summary: Summary) -> list[Component]:
    caption = _("Each assumption alone, across its range or ±10% if it has none")
    return [
        parts.chart_frame(key, bands.ranking_title(card), caption, parts.slot(key), bands.RANKING_HEIGHT, "half")
        for card in summary.cards
        if card.key in screen.scenario.definition.headline
        for key in [f"ranking-{card.key}"]
    ]


def conclusion(scenario: Scenario, summary: Summary) -> Component:
    context = _(
        "{population} people · {start} to {end}",
        population=whole(scenario.population),
        start=short_date(scenario.start),
        end=short_date(scenario.end),
    )
    if scenario.outlook_start > scenario.start:
        context += " · " + _("Looking ahead from {date}, where the data end", date=short_date(scenario.outlook_start))
    return html.Div(
        [
            html.P([html.Strong(shown_name(scenario.name)), f" · {context}"], className="context", id="context"),
            html.H2(
                [html.Span(summary.sentence, id="sentence"), parts.slot("reservations", html.Span)],
                id="conclusion",
                **parts.attributes(aria_live="polite"),
            ),
        ],
        className="conclusion alarming" if summary.alarming else "conclusion",
        id="verdict",
    )


def _charts(screen: Screen, run: Run) -> list[Component]:
    def frame(chart: Chart) -> Component:
        figure = plan_charts.draw(
            chart, run, screen.workspace.log_axis, observed_points.about(screen.workspace, run.scenario)
        )
        return parts.chart(chart.key, _(chart.title), _(chart.caption), figure, chart.layout)

    charts = run.scenario.definition.charts
    beside_measures = [chart for chart in charts if chart.layout == "timeline"]
    caption = _("When each one applies") if run.scenario.measures else _("None in this scenario")
    bars = parts.chart("timeline", _("Measures"), caption, timeline.draw(run.scenario), "timeline")
    stack = html.Div([bars, *map(frame, beside_measures)], className="stack wide")
    position = charts.index(beside_measures[0]) if beside_measures else len(charts)
    return [*map(frame, charts[:position]), stack, *(frame(c) for c in charts[position:] if c.layout != "timeline")]
