"""The controls, in order of use: where to start, place and beds, measures, then the rest folded away."""

from collections.abc import Iterable

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from layouts.controls import scenario_field
from layouts.measures import measure_list
from layouts.parts import attributes, button, does, menu
from layouts.screen import Screen
from seirqc import presets
from seirqc.i18n import _


def sidebar(screen: Screen) -> Component:
    model = screen.scenario.definition
    first, *folded = model.groups
    place = [
        scenario_field(screen, "name"),
        scenario_field(screen, "population", "half"),
        scenario_field(screen, "start", "half"),
        *(scenario_field(screen, f"parameters.{parameter.key}") for parameter in first.parameters),
        scenario_field(screen, "days"),
    ]
    return html.Aside(
        [
            html.Div(
                [
                    html.H2(_("Adjust the plan")),
                    button(_("Done"), attributes(data_drawer="close"), "primary"),
                ],
                className="drawer-head",
            ),
            _starting_points(),
            html.Section([html.H2(_(first.title)), html.Div(place, className="fields")], id="place"),
            measure_list(screen),
            _fold(screen, "initial", _("On the first day"), (f"initial.{p.key}" for p in model.initial), "half"),
            *(
                _fold(screen, group.key, _(group.title), (f"parameters.{p.key}" for p in group.parameters))
                for group in folded
            ),
        ],
        id="controls",
        **attributes(aria_label=_("Adjust the plan")),
    )


def _starting_points() -> Component:
    examples = [dmc.MenuItem(presets.title(name), **does("load_preset", name=name)) for name in presets.names()]
    return html.Div(
        [
            button(_("My own place"), does("open_own_place"), "primary", id="own-place"),
            menu(button(_("Examples"), {}, "opens-menu", id="examples"), examples),
        ],
        className="starting-points",
    )


def _fold(screen: Screen, key: str, title: str, paths: Iterable[str], look: str = "") -> Component:
    unfolded = key in screen.ui.unfolded
    toggle = button(
        title,
        does("toggle_section", section=key),
        "fold",
        id=f"fold-{key}",
        **attributes(aria_expanded=unfolded),
    )
    content = [scenario_field(screen, path, look) for path in paths] if unfolded else []
    return html.Section(
        [html.H2(toggle), html.Div(content, id=f"section-{key}", className="fields")], className="foldable"
    )
