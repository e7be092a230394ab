"""What the browser sends, validated, and what it gets back."""

import base64
import binascii
from collections.abc import Callable
from datetime import date
from functools import wraps
from typing import Any, Self

from pydantic import Field, model_validator

from layouts.frozen import to_json
from layouts.screen import Ui
from seirqc import limits
from seirqc.documents import links
from seirqc.documents.schema import CalendarDate, Document, Text
from seirqc.engine import budget
from seirqc.errors import InputError
from seirqc.language.i18n import _, best_language, using_language


class Request(Document):
    link: str = ""
    """The workspace. It is the only state that outlives the tab."""
    ui: Ui = Ui()
    actions: list[dict[str, Any]] = Field(default_factory=list, max_length=20)
    languages: list[Text] = Field(default_factory=list, max_length=50)
    today: CalendarDate = Field(default_factory=date.today)
    address: str = Field(default=links.DEFAULT_BASE, pattern=r"^https?://[^\s#?]{1,300}$")
    can_undo: bool = False

    @model_validator(mode="after")
    def _only_edits_travel_together(self) -> Self:
        if len(self.actions) > 1 and not all("field" in action for action in self.actions):
            raise InputError(_("Too many entries: the limit is {limit}.", limit=1), "actions")
        return self


def endpoint(handle: Callable[[Request], dict[str, Any]]) -> Callable[[object], str]:
    """Make a callback that answers anything, however malformed, with a reply or a named error."""

    @wraps(handle)
    def callback(payload: object) -> str:
        try:
            request = Request.parse(payload)
        except InputError as fault:
            return _serialise({"refused": str(fault)})
        with using_language(best_language(request.languages)), budget.limited_to(limits.MAX_REQUEST_SUBSTEPS):
            try:
                reply = handle(request)
            except InputError as fault:
                reply = {"refused": str(fault)}
        return _serialise(reply)

    return callback


def download(name: str, media_type: str, content: bytes) -> dict[str, str]:
    return {"name": name, "type": media_type, "content": base64.b64encode(content).decode()}


def uploaded(content: str) -> bytes:
    try:
        return base64.b64decode(content, validate=True)
    except (binascii.Error, ValueError):
        raise InputError(_("The file did not arrive whole. Try again.")) from None


def _serialise(reply: dict[str, Any]) -> str:
    return to_json(reply).decode()
