"""The controls for 95% ranges."""

from dash import html
from dash.development.base_component import Component

from layouts.bands import name_of
from layouts.controls import scenario_field, select
from layouts.parts import attributes, button, does
from layouts.screen import Screen
from seirqc.engine import ranges
from seirqc.language.i18n import _


def range_fields(screen: Screen) -> list[Component]:
    scenario = screen.scenario
    rows = []
    exact = {}
    for assumption in ranges.assumptions(scenario):
        name, path = name_of(scenario, assumption), assumption.path
        if not assumption.bounds:
            exact[path] = name
            continue
        removal = does("remove_range", path=path) | attributes(aria_label=_("Remove the range of {name}", name=name))
        rows.append(
            html.Fieldset(
                [
                    html.Legend(f"{name}: {assumption.parameter.describe(assumption.value)}"),
                    button("", removal, "icon-only close"),
                    html.Div(
                        [scenario_field(screen, f"{edge}.{path}", "half") for edge in ("low", "high")],
                        className="fields",
                    ),
                ],
                className="range",
                id=f"range-of-{path.replace('.', '-')}",
            )
        )
    return [
        html.P(
            _(
                "Give a range that you are 95% sure of. It moves with its value. A measure with no range of its own "
                "is as uncertain as what it replaces."
            ),
            className="hint",
        ),
        html.Div(rows, id="ranges"),
        select(
            _("Add a range"),
            exact,
            None,
            "add_range",
            placeholder=_("Choose an input"),
            searchable=True,
            filter={"function": "withoutAccents"},
        ),
    ]
