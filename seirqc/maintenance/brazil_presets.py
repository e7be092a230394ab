"""Writes the SEIRDP presets for Brazil and nine states: `python -m seirqc.maintenance.brazil_presets DATA_FOLDER`."""

import sys
from datetime import date
from pathlib import Path

from seirqc.documents.fit_result import Fit, FitOptions
from seirqc.documents.observed import Observed
from seirqc.documents.scenario import Scenario
from seirqc.documents.workspace import Workspace, to_json
from seirqc.fitting import fit_observed
from seirqc.fitting.estimates import all_rounded
from seirqc.maintenance import validation_data
from seirqc.paths import DATA

PAPER_OPTIONS = FitOptions(model="seirdp", first=date(2020, 4, 8), last=date(2020, 5, 21))
PAPER_HORIZON = date(2020, 8, 19)
PLACES = {
    "Brazil": "Brazil",
    "SP": "São Paulo",
    "CE": "Ceará",
    "RJ": "Rio de Janeiro",
    "AM": "Amazonas",
    "PA": "Pará",
    "ES": "Espírito Santo",
    "PE": "Pernambuco",
    "MA": "Maranhão",
    "BA": "Bahia",
}
_NAMES = ("Fit with least protection", "Fit in between", "Fit with most protection")


def preset_name(region: str) -> str:
    return "brazil-seirdp" if region == "Brazil" else f"brazil-seirdp-{region.lower()}"


def series_of(data_folder: Path, region: str) -> Observed:
    return validation_data.observed(data_folder, "brazil" if region == "Brazil" else "brazil-states", region)


def study(region: str, fit: Fit) -> Workspace:
    """The two extremes among the fits that are about equally good, and one between them: the best, if it is."""
    ranked = sorted([fit.scenario, *map(fit.scenario_of, fit.alternatives)], key=_protection)
    least, *inner, most = ranked
    halfway = (_protection(least) + _protection(most)) / 2
    between = fit.scenario if fit.scenario in inner else min(inner, key=lambda s: abs(_protection(s) - halfway))
    scenarios = [
        scenario.replace(
            name="Best fit" if scenario is fit.scenario else name,
            days=(PAPER_HORIZON - fit.first).days,
            parameters=all_rounded(scenario.parameters),
            # The three scenarios show the spread themselves.
            ranges={},
            fit_spread=0,
        )
        for name, scenario in zip(_NAMES, (least, between, most), strict=True)
    ]
    title = f"{PLACES[region]}, May 2020: three close fits"
    return Workspace(title=title, scenarios=scenarios, active=1, baseline=1, view="compare", compared="infectious")


def _protection(scenario: Scenario) -> float:
    return float(scenario.parameters["protection_rate"])


if __name__ == "__main__":
    if len(sys.argv) != 2 or not (Path(sys.argv[1]) / "series").is_dir():
        sys.exit("Give the folder that holds series/brazil.csv and series/brazil-states.csv.")
    for place in PLACES:
        workspace = study(place, fit_observed(series_of(Path(sys.argv[1]), place), PAPER_OPTIONS))
        (DATA / "presets" / f"{preset_name(place)}.json").write_bytes(to_json(workspace) + b"\n")
