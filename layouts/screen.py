"""Everything that the page is drawn from."""

from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

from pydantic import Field

from seirqc import presets
from seirqc.i18n import _
from seirqc.scenario import Scenario
from seirqc.schema import Document, Text
from seirqc.workspace import Workspace

Figure = dict[str, Any]
Entries = Annotated[dict[Text, Annotated[str, Field(max_length=600)]], Field(max_length=60)]


class Ui(Document):
    """State that belongs to one tab and is not worth sharing."""

    unfolded: list[Text] = Field(default_factory=list, max_length=50)
    measure: int | None = None
    drafts: Entries = Field(default_factory=dict)
    """Typed text that is not valid yet, by field."""
    dialog: Literal["own_place"] | None = None
    form: Entries = Field(default_factory=dict)


@dataclass(frozen=True)
class Notice:
    text: str
    failed: bool = False
    undoable: bool = False


@dataclass(frozen=True)
class Screen:
    workspace: Workspace
    ui: Ui = field(default_factory=Ui)
    faults: dict[str, str] = field(default_factory=dict)
    notice: Notice | None = None
    can_undo: bool = False
    figures: dict[str, Figure] = field(default_factory=dict)
    """Filled while the page is laid out. Figures travel beside the components and go straight to Plotly."""

    @property
    def scenario(self) -> Scenario:
        return self.workspace.scenario


def shown_name(name: str) -> str:
    """A user's own name stays as typed, and one that seirqc supplied follows the language."""
    return _(name) if name in presets.stock_names() else name or _("Unnamed")
