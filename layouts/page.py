"""The whole page."""

from typing import Any

from dash.development.base_component import Component

from layouts import own_place
from layouts.controls import control_id
from layouts.header import brand, header, language_menu
from layouts.kits import dmc, html
from layouts.parts import attributes, button, does
from layouts.screen import Notice, Screen
from layouts.sidebar import sidebar
from layouts.views import VIEWS
from seirqc.errors import InputError
from seirqc.language.i18n import _, current_language
from seirqc.planning import fields
from seirqc.planning.presets import shown_name


def page(screen: Screen) -> Component:
    view = screen.workspace.view
    has_controls = VIEWS[view].has_controls
    try:
        content = VIEWS[view].draw(screen)
    except InputError as fault:
        way_back = button(_("Undo"), does("undo"), disabled=not screen.can_undo)
        content = [html.P(fault.problem, className="caution", role="alert"), html.Div(way_back)]
    results = html.Main(
        [
            button(_("Adjust the plan"), attributes(data_drawer="open"), "primary drawer-opener"),
            html.Div(_stale_banner(screen), id="stale", role="status"),
            html.Div(
                html.Div(content, id=f"{view}-view", className="view"),
                id="results",
                className="stale" if screen.faults else "",
            ),
        ],
        id="main",
        tabIndex=-1,
    )
    return dmc.DatesProvider(
        [
            button(_("Skip to the results"), attributes(data_focus="main"), "skip"),
            header(view, screen.can_undo),
            html.Div(
                [html.Div([sidebar(screen)] if has_controls else [], id="side"), results],
                id="body",
                className="body" if has_controls else "body whole",
            ),
            html.Div(_notice(screen.notice), id="notice", role="status"),
            _dialog(screen),
        ],
        id="dates",
        settings={
            "locale": current_language().lower(),
            "firstDayOfWeek": 1 if current_language() != "pt-BR" else 0,
        },
    )


def title(screen: Screen) -> str:
    view = screen.workspace.view
    return f"{_(VIEWS[view].label) if view in ('compare', 'data') else shown_name(screen.scenario.name)} · seirqc"


def unopened(problem: str, can_undo: bool) -> Component:
    """Shown in place of any results, so that nobody takes another scenario for the one they were sent."""
    ways_on = [button(_("Start from the Manaus example"), does("start_afresh"), "" if can_undo else "primary")]
    if can_undo:
        ways_on.insert(0, button(_("Back to my earlier work"), does("undo"), "primary"))
    return html.Div(
        [
            html.Header([brand(), html.Div(language_menu(), className="tools")], id="header"),
            html.Main(
                [
                    html.H2(_("This link could not be opened")),
                    html.P(problem, role="alert"),
                    html.Div(ways_on, className="row"),
                ],
                className="unopened",
            ),
        ]
    )


def _stale_banner(screen: Screen) -> list[Component]:
    if not screen.faults:
        return []
    problems = [
        html.Li(f"{_(fields.find(screen.scenario, path).parameter.label)}: {problem}")
        for path, problem in screen.faults.items()
    ]
    return [
        html.Div([html.Strong(_("These results are out of date until an entry is corrected.")), html.Ul(problems)]),
        button(_("Discard the entry"), does("discard_drafts")),
    ]


def _notice(notice: Notice | None) -> list[Component]:
    if notice is None:
        return []
    undo = [button(_("Undo"), does("undo"))] if notice.undoable else []
    close = button("", does("refresh") | attributes(aria_label=_("Close")), "icon-only close")
    return [
        html.Div(
            [html.P(notice.text), *undo, close],
            className="notice failed" if notice.failed else "notice",
            key=notice.text,
        )
    ]


def _dialog(screen: Screen) -> Component:
    opened = screen.ui.dialog == "own_place"
    details: dict[str, Any] = {"closeButtonProps": {"aria-label": _("Close")}, "transitionProps": {"duration": 0}}
    return dmc.Modal(
        html.Div(own_place.content(screen) if opened else [], id="dialog", className="own-place"),
        id=control_id("close_dialog", kind="dialog"),
        title=_("My own place"),
        opened=opened,
        size=920,
        closeOnClickOutside=False,
        zIndex=300,
        **details,
    )
