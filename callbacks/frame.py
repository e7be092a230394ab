"""The header, and actions that change what is in view but leave the scenarios alone."""

from typing import Any

from dash import ALL, ClientsideFunction, Input, Output, callback, clientside_callback
from dash.development.base_component import Component

from callbacks.session import Session, action
from layouts import locales, page
from layouts.header import header
from layouts.parts import graph_id
from seirqc.errors import InputError
from seirqc.language.i18n import best_language, using_language

clientside_callback(
    ClientsideFunction("charts", "zoomed"), Input(graph_id(ALL), "relayoutData"), prevent_initial_call=True
)


@callback(Output("top", "children"), Output("dates", "settings"), Input("frame", "data"), prevent_initial_call=True)
def draw_header(frame: dict[str, Any]) -> tuple[list[Component], dict[str, Any]]:
    with using_language(best_language(frame["languages"])):
        return header(frame.get("view", ""), frame["can_undo"]), locales.calendar_settings()


@callback(
    Output("main", "children", allow_duplicate=True), Input("unopened-request", "data"), prevent_initial_call=True
)
def draw_unopened(screen: dict[str, Any]) -> Component:
    with using_language(best_language(screen["languages"])):
        return page.unopened(screen["problem"], screen["can_undo"])


@action
def refresh(session: Session) -> None:
    """Draw the page again, as after a change of language or to clear a notice."""


@action
def show_view(session: Session, view: str) -> None:
    session.show(view=view)


@action
def set_log_axis(session: Session, value: bool) -> None:
    session.show(log_axis=value)


@action
def toggle_section(session: Session, section: str) -> None:
    session.set_ui(unfolded=sorted(set(session.ui.unfolded) ^ {section}))


@action
def toggle_measure(session: Session, index: int) -> None:
    session.set_ui(measure=None if session.ui.measure == index else index)


@action
def close_dialog(session: Session) -> None:
    session.set_ui(dialog=None)


@action
def answer(session: Session, field: str, text: str) -> None:
    """Fill in a box of a `layouts.forms.Form`."""
    session.set_ui(form=session.ui.form | {field: text[:600]})


@action
def report_failure(session: Session, text: str) -> None:
    """Show what went wrong with a job or an upload."""
    raise InputError(text[:2000])
