"""Actions of the "My own place" dialog."""

from callbacks.session import Session, action, not_understood
from layouts import own_place
from layouts.controls import field_id
from seirqc import formatting
from seirqc.i18n import _
from seirqc.own_place import QUESTIONS
from seirqc.workspace import Workspace


@action
def open_own_place(session: Session) -> None:
    session.set_ui(dialog="own_place", form={"today": formatting.short_date(session.today)} | session.ui.form)


@action
def answer(session: Session, field: str, text: str) -> None:
    if field not in (question.key for question in QUESTIONS):
        raise not_understood()
    session.set_ui(form=session.ui.form | {field: text[:600]})


@action
def match_patients(session: Session, value: bool) -> None:
    session.set_ui(form=session.ui.form | {own_place.MATCH_PATIENTS: "yes" if value else ""})


@action
def start_own_place(session: Session) -> None:
    reading = own_place.read_form(session.ui.form)
    if reading.derived is None:
        unanswered = {question.key: "" for question in QUESTIONS}
        session.set_ui(form=unanswered | session.ui.form)
        if faults := own_place.read_form(session.ui.form).faults:
            session.focus = field_id(next(iter(faults)), "answer")
        return
    scenario = reading.derived.scenario
    session.switch(Workspace(scenarios=[scenario]), _("Started a plan for {name}.", name=scenario.name))
