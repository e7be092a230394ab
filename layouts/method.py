"""The Method view: how the open scenario's model works, where its numbers come from, and its limits."""

from collections.abc import Iterable
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from layouts import parts
from layouts.controls import symbol
from layouts.diagram import diagram
from layouts.screen import Screen
from seirqc.documents.scenario import Scenario
from seirqc.language.i18n import N_, _
from seirqc.model import Model, Table

_SHARED_LIMITS = (
    N_(
        "Everyone mixes with everyone: there are no ages, neighbourhoods or chance events. With few cases, real "
        "numbers stray far from any curve."
    ),
    N_("People change their behaviour as an epidemic grows. The model does so only where you add a measure."),
)


def view(screen: Screen) -> list[Component]:
    model = screen.scenario.definition
    method = model.method
    legend = (
        _("Dashed boxes count people who are also in a solid one.") if any(box.tally for box in method.boxes) else ""
    )
    equations: list[Component] = []
    for paragraph, lines in method.equations:
        latex = "\n".join(["$$", r"\begin{aligned}", " \\\\[4pt]\n".join(lines), r"\end{aligned}", "$$"])
        typeset = dcc.Markdown(latex, mathjax=True)
        equations += [
            html.P(_(paragraph)),
            html.Div(
                typeset, className="equations", tabIndex=0, role="group", **parts.attributes(aria_label=_("Equations"))
            ),
        ]
    named = parts.attributes(aria_label=_("Flow diagram"))
    scrollable = html.Div(diagram(model), className="table-frame", role="group", tabIndex=0, **named)
    solver = _(
        "The equations are solved by the classical fourth-order Runge–Kutta method, with each day cut into as many "
        "equal steps as its rates need. Results are within 0.1% of each curve's peak, plus half a person, of the "
        "exact solution."
    )
    return [
        html.Div(
            [html.H2(_("How {model} works", model=model.title)), html.P(_(method.introduction))], className="lead"
        ),
        html.Div(
            [
                parts.panel(_("Flow diagram"), scrollable, caption=legend),
                parts.panel(_("Limits"), limits(model), look="half prose"),
                parts.panel(_("Where we depart from the papers"), _bullets(method.departures), look="half prose"),
                parts.panel(_("Equations"), *equations, html.P(solver), look="wide prose", id=f"equations-{model.key}"),
                parts.panel(
                    _("Parameters and their sources"),
                    parts.table(_parameters(screen.scenario), "words"),
                    id="parameter-table",
                ),
                parts.panel(_("Sources"), _bullets(method.sources), look="wide prose"),
            ],
            className="panels",
            id=f"method-{model.key}",
        ),
    ]


def limits(model: Model) -> Component:
    return _bullets((*model.method.limits, *_SHARED_LIMITS))


def _bullets(messages: Iterable[str]) -> Component:
    return html.Ul([html.Li(_(message)) for message in messages])


def _parameters(scenario: Scenario) -> Table:
    rows: list[list[Any]] = [
        [
            _(parameter.label),
            symbol(parameter.symbol),
            parameter.describe(scenario.values[key]),
            _(parameter.when_blank) if parameter.follows else parameter.describe(parameter.default),
            _(parameter.source),
        ]
        for key, parameter in scenario.definition.parameters.items()
    ]
    header = [_("Parameter"), _("Symbol"), _("In this scenario"), _("Default"), _("Source of the default")]
    return Table(_("Parameters and their sources"), header, rows)
