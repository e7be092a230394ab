"""The Data view: bring figures in, check them, and fit a model to them."""

from dash import html
from dash.development.base_component import Component

from layouts import parts
from layouts.data import fit_form, fit_result, intake, series
from layouts.screen import Screen
from seirqc.i18n import _


def view(screen: Screen) -> list[Component]:
    workspace, reading = screen.workspace, screen.ui.reading
    lead = html.Div(
        [
            html.H2(_("Fit the model to your own figures")),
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
        "fit-form": [fit_form.panel(screen, observed)] if observed else [],
        "fit-result": fit_result.panels(screen, observed, workspace.fit) if observed and workspace.fit else [],
    }
    return [
        html.Div([lead, parts.axis_switch(screen)], className="view-head"),
        *(html.Div(content, id=key, className="step") for key, content in steps.items()),
    ]
