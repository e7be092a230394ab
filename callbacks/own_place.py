"""Actions of the "My own place" dialog."""

from callbacks.session import Session, action
from layouts import own_place
from layouts.forms import Form
from seirqc.documents.workspace import Workspace
from seirqc.language import formatting
from seirqc.language.i18n import _
from seirqc.planning.own_place import QUESTIONS


@action
def open_own_place(session: Session) -> None:
    session.set_ui(dialog="own_place", form={"today": formatting.short_date(session.today)} | session.ui.form)


@action
def match_patients(session: Session, value: bool) -> None:
    session.set_ui(form=session.ui.form | {own_place.MATCH_PATIENTS: "yes" if value else ""})


@action
def start_own_place(session: Session) -> None:
    form = Form(QUESTIONS, session.ui.form)
    if form.unsettled:
        # An empty answer is marked as required, where an untouched box is not.
        session.set_ui(form=dict.fromkeys(form.unsettled, "") | session.ui.form)
        session.focus = form.id_of(form.unsettled[0])
        return
    scenario = own_place.derived_from(form).scenario
    session.switch(
        Workspace(scenarios=[scenario]),
        _("Started a plan for {name}, in place of your earlier scenarios.", name=scenario.name),
    )
