"""The Data view: bring figures in, check them, and fit a model to them."""

from dash import html
from dash.development.base_component import Component

from layouts import parts
from layouts.data import fit_form, fit_result, forecasts, intake, series
from layouts.screen import Screen
from seirqc.documents.observed import Observed
from seirqc.language.i18n import _


def view(screen: Screen) -> list[Component]:
    workspace, reading = screen.workspace, screen.ui.reading
    lead = html.Div(
        [
            html.H2(_("Plan and forecast from your own figures")),
            html.P(
                _(
                    "Bring the file that you already have. The server reads it and keeps nothing; only the place "
                    "that you choose goes into the link."
                )
            ),
        ],
        className="lead",
    )
    observed = None if reading else workspace.observed
    steps = {
        "intake": [intake.review(screen, reading)]
        if reading and reading.name
        else []
        if observed
        else [intake.invitation(cancellable=bool(reading))],
        "series": [series.current(screen, observed)] if observed else [],
        "work": _work(screen, observed) if observed else [],
    }
    return [
        html.Div(
            [lead, html.Div([parts.axis_switch(screen)] if workspace.observed else [], id="scale")],
            className="view-head",
        ),
        *(html.Div(content, id=key, className="step") for key, content in steps.items()),
    ]


def _fitting(screen: Screen, observed: Observed) -> list[Component]:
    fit = screen.workspace.fit
    return [
        fit_form.panel(screen, observed),
        html.Div(fit_result.panels(screen, observed, fit) if fit else [], id="fit-result", className="step"),
    ]


def _work(screen: Screen, observed: Observed) -> list[Component]:
    steps = {
        "fit": (_("Fit and plan"), _fitting),
        "forecast": (_("Forecast"), forecasts.outlook),
        "record": (_("Track record"), forecasts.track_record),
    }
    chosen = screen.workspace.data_step
    tabs = [
        (label, key == chosen, parts.does("show_data_step", step=key) | {"id": f"step-{key}"})
        for key, (label, _draw) in steps.items()
    ]
    return [
        html.Div(parts.segmented(_("What to do with the figures"), tabs)),
        html.Div(steps[chosen][1](screen, observed), id=f"work-{chosen}", className="step"),
    ]
