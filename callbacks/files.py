"""Actions that bring work in and take it out."""

import base64
import binascii

from callbacks.session import Session, action, not_understood
from seirqc.documents import links, workspace
from seirqc.documents.workspace import Workspace
from seirqc.engine import simulation
from seirqc.errors import InputError
from seirqc.exports import csv_files
from seirqc.exports.workbook import workbook
from seirqc.language.i18n import _
from seirqc.planning import presets, scenario_list
from seirqc.planning.loading import runnable
from seirqc.planning.presets import shown_name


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
    session.switch(scenario_list.append(session.workspace, _preset(name).scenarios))


@action
def open_link(session: Session, link: str) -> None:
    try:
        session.switch(links.decode(link), _("Opened the link."))
    except InputError as fault:
        raise InputError(_("{cause} Your earlier work is still on screen.", cause=fault)) from None


def _uploaded(content: str) -> bytes:
    try:
        return base64.b64decode(content, validate=True)
    except (binascii.Error, ValueError):
        raise InputError(_("The file did not arrive whole. Try again.")) from None


def _saved(name: str, content: str) -> Workspace:
    try:
        return runnable(workspace.from_json(_uploaded(content)))
    except InputError as fault:
        raise InputError(
            _("“{name}” was not opened, and your work is unchanged. {cause}", name=name[:100], cause=fault)
        ) from None


@action
def open_workspace(session: Session, name: str, content: str) -> None:
    session.switch(_saved(name, content), _("Opened “{name}”.", name=name[:100]))


@action
def add_workspace(session: Session, name: str, content: str) -> None:
    session.switch(scenario_list.append(session.workspace, _saved(name, content).scenarios))


@action
def save_workspace(session: Session) -> None:
    session.send_file(file_name(session, "json"), "application/json", workspace.to_json(session.workspace))


@action
def save_csv(session: Session) -> None:
    table = csv_files.daily_csv(simulation.run(session.scenario))
    session.send_file(file_name(session, "csv"), "text/csv", table)


@action
def save_workbook(session: Session) -> None:
    media_type = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
    session.send_file(file_name(session, "xlsx"), media_type, workbook(session.workspace))


def file_name(session: Session, extension: str) -> str:
    return csv_files.file_name(shown_name(session.scenario.name), extension)
