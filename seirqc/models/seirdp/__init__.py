"""SEIRDP: projecting reported cases, recoveries and deaths."""

from seirqc.language.i18n import N_
from seirqc.model import Model
from seirqc.models.seirdp import outputs, parameters
from seirqc.models.seirdp.equations import equations
from seirqc.models.seirdp.levers import LEVERS
from seirqc.models.seirdp.method import METHOD
from seirqc.models.seirdp.summary import summarise

MODEL = Model(
    key="seirdp",
    title="SEIRDP",
    purpose=N_("Reported cases and deaths"),
    order=3,
    groups=(parameters.PLACE, parameters.DISEASE),
    initial=parameters.INITIAL,
    partition=("exposed", "infectious", "recovered", "deaths", "protected"),
    active=("exposed", "infectious"),
    headline=("active_peak", "deaths"),
    equations=equations,
    series=outputs.SERIES,
    columns=outputs.COLUMNS,
    levers=LEVERS,
    charts=outputs.CHARTS,
    summarise=summarise,
    method=METHOD,
)
