"""The Plan view: the conclusion, the key figures and the charts."""

from dash import html
from dash.development.base_component import Component

from layouts import observed_points, parts, plan_charts, timeline
from layouts.screen import Screen, shown_name
from seirqc import simulation
from seirqc.formatting import short_date, whole
from seirqc.i18n import _
from seirqc.model import Chart, Summary
from seirqc.scenario import Scenario
from seirqc.simulation import Run


def view(screen: Screen) -> list[Component]:
    scenario = screen.scenario
    run = simulation.run(scenario)
    summary = run.summary()
    return [
        html.Div([conclusion(scenario, summary), parts.axis_switch(screen)], className="view-head"),
        parts.cards(summary.cards),
        parts.cautions(summary.cautions, "cautions"),
        html.Div([parts.panel(table.title, parts.table(table)) for table in summary.tables], id="tables"),
        html.Div(_charts(screen, run), id="charts", className="panels"),
        html.P(
            _(
                "A scenario shows what follows if its assumptions hold. It is not a forecast. The Method view lists "
                "its limits."
            ),
            className="hint",
        ),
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
            html.H2(summary.sentence, id="conclusion", **parts.attributes(aria_live="polite")),
        ],
        className="conclusion alarming" if summary.alarming else "conclusion",
        id="verdict",
    )


def _charts(screen: Screen, run: Run) -> list[Component]:
    def frame(chart: Chart) -> Component:
        figure = plan_charts.draw(
            chart, run, screen.workspace.log_axis, observed_points.about(screen.workspace, run.scenario)
        )
        return parts.chart(screen, chart.key, _(chart.title), _(chart.caption), figure, chart.layout)

    charts = run.scenario.definition.charts
    beside_measures = [chart for chart in charts if chart.layout == "timeline"]
    caption = _("When each one applies") if run.scenario.measures else _("None in this scenario")
    measures = parts.chart(screen, "timeline", _("Measures"), caption, timeline.draw(run.scenario), "timeline")
    stack = html.Div([measures, *map(frame, beside_measures)], className="stack wide")
    position = charts.index(beside_measures[0]) if beside_measures else len(charts)
    return [
        *map(frame, charts[:position]),
        stack,
        *(frame(c) for c in charts[position:] if c.layout != "timeline"),
    ]
