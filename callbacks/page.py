"""The main callback: a link and what the user did, in; the new link and the page, out."""

from typing import Any

from callbacks import data, editing, files, navigation, own_place, scenarios  # noqa: F401 - importing registers their actions
from callbacks.session import Session, actions
from callbacks.wire import Request, endpoint
from layouts import page
from layouts.screen import Notice, Screen
from seirqc import links
from seirqc.errors import InputError
from seirqc.i18n import current_language


@endpoint
def respond(request: Request) -> dict[str, Any]:
    try:
        session = Session.of(request)
    except InputError as fault:
        return {"page": page.unopened(str(fault), request.can_undo), "language": current_language()}
    for message in request.actions:
        try:
            actions.perform(session, message)
        except InputError as fault:
            session.notice = Notice(str(fault), failed=True)
    faults = editing.apply_drafts(session)
    can_undo = request.can_undo or session.undo_step is not None
    screen = Screen(session.workspace, session.ui, faults, session.notice, can_undo)
    return {
        "page": page.page(screen),
        "figures": screen.figures,
        "title": page.title(screen),
        "link": links.encode(session.workspace),
        "ui": session.ui.to_dict(),
        "language": current_language(),
        "undo_step": session.undo_step,
        "download": session.download,
        "focus": session.focus,
    }
