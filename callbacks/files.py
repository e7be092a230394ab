"""Actions that bring work in and take it out."""

from callbacks.session import Session, action, not_understood
from callbacks.wire import download, uploaded
from seirqc import export, links, presets, simulation, studies, workspace
from seirqc.errors import InputError
from seirqc.i18n import _
from seirqc.presets import shown_name
from seirqc.sources import runnable
from seirqc.workbook import workbook
from seirqc.workspace import Workspace


def _preset(name: str) -> Workspace:
    if name not in presets.names():
        raise not_understood()
    return presets.workspace(name)


@action
def load_preset(session: Session, name: str) -> None:
    session.switch(
        _preset(name), _("Opened the example “{name}” in place of your scenarios.", name=presets.title(name))
    )


@action
def add_preset(session: Session, name: str) -> None:
    session.switch(studies.append(session.workspace, _preset(name).scenarios))


@action
def open_link(session: Session, link: str) -> None:
    try:
        session.switch(links.decode(link), _("Opened the link."))
    except InputError as fault:
        raise InputError(_("{cause} Your earlier work is still on screen.", cause=fault)) from None


def _saved(name: str, content: str) -> Workspace:
    try:
        return runnable(workspace.from_json(uploaded(content)))
    except InputError as fault:
        raise InputError(
            _("“{name}” was not opened, and your work is unchanged. {cause}", name=name[:100], cause=fault)
        ) from None


@action
def open_workspace(session: Session, name: str, content: str) -> None:
    session.switch(_saved(name, content), _("Opened “{name}”.", name=name[:100]))


@action
def add_workspace(session: Session, name: str, content: str) -> None:
    session.switch(studies.append(session.workspace, _saved(name, content).scenarios))


@action
def save_workspace(session: Session) -> None:
    session.download = download(file_name(session, "json"), "application/json", workspace.to_json(session.workspace))


@action
def save_csv(session: Session) -> None:
    table = export.daily_csv(simulation.run(session.scenario))
    session.download = download(file_name(session, "csv"), "text/csv", table)


@action
def save_workbook(session: Session) -> None:
    media_type = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
    session.download = download(file_name(session, "xlsx"), media_type, workbook(session.workspace))


def file_name(session: Session, extension: str) -> str:
    return export.file_name(shown_name(session.scenario.name), extension)
