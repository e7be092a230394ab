"""The main callback: a link and what the user did, in; the new link and the page, out."""

from typing import Any
from zlib import crc32

from callbacks import data, deciding, editing, files, forecasts, navigation, own_place, scenarios  # noqa: F401 - importing registers their actions
from callbacks.session import Session, actions
from callbacks.turns import turns
from callbacks.wire import Request, endpoint
from layouts import page
from layouts.screen import Notice, Screen
from layouts.views import VIEWS
from seirqc.documents import links
from seirqc.documents.workspace import Workspace
from seirqc.engine import ranges
from seirqc.errors import InputError
from seirqc.language.i18n import current_language, plain_language


@endpoint
@turns.take()
def respond(request: Request) -> dict[str, Any]:
    try:
        session = Session.of(request)
    except InputError as fault:
        return {"page": page.unopened(str(fault), request.can_undo), **_language()}
    for message in request.actions:
        try:
            actions.perform(session, message)
        except InputError as fault:
            session.notice = Notice(str(fault), failed=True)
    faults = editing.apply_drafts(session)
    can_undo = request.can_undo or session.undo_step is not None
    screen = Screen(session.workspace, session.ui, faults, session.notice, can_undo, request.today, request.address)
    link = links.encode(session.workspace)
    return {
        "page": page.page(screen),
        "figures": screen.figures,
        "title": page.title(screen),
        "link": link,
        "view": session.workspace.view,
        "bands": _bands_wanted(session.workspace, link),
        "ui": session.ui.to_dict(),
        **_language(),
        "undo_step": session.undo_step,
        "download": session.download,
        "focus": session.focus,
    }


def _language() -> dict[str, str]:
    return {"language": plain_language(), "variant": current_language()}


def _bands_wanted(workspace: Workspace, link: str) -> dict[str, str] | None:
    """`signature` changes whenever the bands might. Old bands may stand in while `subject` is the same."""
    if VIEWS[workspace.view].bands is None:
        return None
    places = [(s.model, s.start, s.population, ranges.has_bands(s)) for s in workspace.scenarios]
    subject = (workspace.view, workspace.active, workspace.baseline, workspace.palette, places, current_language())
    return {"subject": str(subject), "signature": f"{crc32(link.encode())} {current_language()}"}
