"""SEIRDP's series and charts."""

from seirqc.engine.arrays import Array
from seirqc.engine.simulation import Run
from seirqc.language.i18n import N_
from seirqc.model import Chart, Series
from seirqc.models.seirdp.equations import cure_curve, mortality_curve
from seirqc.parameter import Kind


def _cure(run: Run) -> Array:
    return run["cure_rate"] * cure_curve(run["clock"], run["cure_steepness"], run["cure_midpoint_day"])


def _mortality(run: Run) -> Array:
    return run["mortality_rate"] * mortality_curve(run["clock"], run["mortality_decay"])


SERIES = (
    Series("infectious", N_("Active confirmed cases"), reported_as="active"),
    Series("recovered", N_("Recovered")),
    Series("deaths", N_("Deaths")),
    Series("daily_deaths", N_("Deaths a day"), lambda run: run.daily("deaths")),
    Series("confirmed", N_("Confirmed cases"), lambda run: run["infectious"] + run["recovered"] + run["deaths"]),
    Series("daily_confirmed", N_("Confirmed cases a day"), lambda run: run.daily("confirmed")),
    Series("susceptible", N_("Susceptible")),
    Series("exposed", N_("Cases not yet confirmed")),
    Series("protected", N_("Protected")),
    Series("cure", N_("Cure rate λ(t)"), _cure, Kind.SHARE, smooth=True),
    Series("mortality", N_("Mortality rate κ(t)"), _mortality, Kind.SHARE, smooth=True),
)

COLUMNS = ("susceptible", "exposed", "infectious", "recovered", "deaths", "protected")

CHARTS = (
    Chart("active", N_("Active confirmed cases"), N_("Ill at the same time"), ("infectious",)),
    Chart("outcomes", N_("Recovered and deaths"), N_("Running total"), ("recovered", "deaths")),
    Chart("new_cases", N_("New cases"), N_("Confirmed each day"), ("daily_confirmed",)),
    Chart("new_deaths", N_("New deaths"), N_("Each day"), ("daily_deaths",)),
    Chart(
        "rates",
        N_("Cure and mortality"),
        N_("The share of active cases who recover or die each day"),
        ("cure", "mortality"),
        layout="timeline",
    ),
    Chart("compartments", N_("The whole population"), N_("People in each state"), COLUMNS, layout="wide"),
)
