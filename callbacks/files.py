"""Actions that bring work in and take it out."""

from callbacks.session import Session, action, not_understood
from callbacks.wire import download, uploaded
from layouts.screen import shown_name
from seirqc import export, links, presets, simulation, workspace
from seirqc.errors import InputError
from seirqc.i18n import _


@action
def load_preset(session: Session, name: str) -> None:
    if name not in presets.names():
        raise not_understood()
    session.replace(presets.workspace(name), _("Opened the example “{name}”.", name=presets.title(name)))


@action
def open_link(session: Session, link: str) -> None:
    try:
        session.replace(links.decode(link), _("Opened the link."))
    except InputError as fault:
        raise InputError(_("{cause} Your earlier work is still on screen.", cause=fault)) from None


@action
def open_workspace(session: Session, name: str, content: str) -> None:
    try:
        session.replace(workspace.from_json(uploaded(content)), _("Opened “{name}”.", name=name[:100]))
    except InputError as fault:
        raise InputError(
            _("“{name}” was not opened, and your work is unchanged. {cause}", name=name[:100], cause=fault)
        ) from None


@action
def save_workspace(session: Session) -> None:
    session.download = download(file_name(session, "json"), "application/json", workspace.to_json(session.workspace))


@action
def save_csv(session: Session) -> None:
    table = export.daily_csv(simulation.run(session.scenario))
    session.download = download(file_name(session, "csv"), "text/csv", table)


def file_name(session: Session, extension: str) -> str:
    return export.file_name(shown_name(session.scenario.name), extension)
