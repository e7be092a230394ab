"""Ready-made scenarios and studies, one JSON file each in data/presets."""

from functools import cache

from seirqc.documents.scenario import Scenario
from seirqc.documents.workspace import Workspace, from_json
from seirqc.language.i18n import _
from seirqc.models import all_models
from seirqc.paths import DATA

DEFAULT = "manaus-1"
_FOLDER = DATA / "presets"


@cache
def names() -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in _FOLDER.glob("*.json")))


@cache
def workspace(name: str) -> Workspace:
    return from_json((_FOLDER / f"{name}.json").read_bytes())


def is_example(scenario: Scenario) -> bool:
    """Whether it is a preset's scenario, unedited."""
    return any(scenario == other for name in names() for other in workspace(name).scenarios)


@cache
def populations() -> frozenset[int]:
    return frozenset(scenario.population for name in names() for scenario in workspace(name).scenarios)


def title(name: str) -> str:
    """In the current language."""
    return _(_title(name))


@cache
def stock_names() -> frozenset[str]:
    """The names that seirqc itself gives to scenarios and measures. Unlike users' text, they are translated."""
    scenarios = [scenario for name in names() for scenario in workspace(name).scenarios]
    return frozenset(
        [
            *(scenario.name for scenario in scenarios),
            *(measure.label for scenario in scenarios for measure in scenario.measures),
            *(lever.label for model in all_models().values() for lever in model.levers),
            *(_title(name) for name in names()),
        ]
    )


def _title(name: str) -> str:
    preset = workspace(name)
    return preset.title or preset.scenario.name


def shown_name(name: str) -> str:
    """A user's own name stays as typed, and one that seirqc supplied follows the language."""
    return _(name) if name in stock_names() else name or _("Unnamed")
