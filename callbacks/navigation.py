"""Actions that change what is in view, and leave the scenarios alone."""

from callbacks.session import Session, action
from seirqc.errors import InputError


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
