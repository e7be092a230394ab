"""SEIRDP's inputs. The defaults are part of format version 1 and never change."""

from seirqc import limits
from seirqc.language.i18n import N_
from seirqc.model import Group
from seirqc.parameter import Parameter, count, duration, share

_FITTED = N_("One of many fits to Brazil: the paper gives no values")
_DAILY = N_("% a day")
_FASTEST = 1 / limits.MIN_DURATION_DAYS

PLACE = Group(
    "place",
    N_("Place and spread"),
    (
        Parameter(
            "infection_rate",
            N_("Infection rate"),
            N_("People infected each day by one active case, if all are susceptible."),
            0.3357,
            maximum=limits.MAX_REPRODUCTION_NUMBER,
            unit=N_("a day"),
            symbol="β",
            source=_FITTED,
            slider=(0, 1.5, 0.005),
        ),
        share(
            "protection_rate",
            N_("Protection rate"),
            N_("Of the susceptible, the share who take lasting precautions each day."),
            0.015,
            unit=_DAILY,
            maximum=_FASTEST,
            symbol="α",
            source=_FITTED,
            slider=(0, 0.06, 0.0005),
        ),
    ),
)

DISEASE = Group(
    "disease",
    N_("Disease"),
    (
        duration(
            "latent_days",
            N_("Latent period"),
            N_("From being infected to being a confirmed, infectious case."),
            14,
            symbol="1/γ",
            source=_FITTED,
            slider=(1, 21, 0.1),
        ),
        share(
            "cure_rate",
            N_("Final cure rate"),
            N_("Active cases who recover each day, once the rate has settled."),
            0.053,
            unit=_DAILY,
            maximum=_FASTEST,
            symbol="λ_0",
            source=_FITTED,
            slider=(0, 0.3, 0.001),
        ),
        Parameter(
            "cure_steepness",
            N_("Speed of the rise in cures"),
            N_("The higher, the more abruptly the cure rate rises."),
            0.5,
            maximum=10,
            unit=N_("a day"),
            symbol="λ_1",
            source=_FITTED,
            slider=(0, 2, 0.01),
        ),
        Parameter(
            "cure_midpoint_day",
            N_("Midpoint of the rise in cures"),
            N_("Days after the start on which half the final rate is reached."),
            1,
            minimum=-limits.MAX_DAYS,
            maximum=limits.MAX_DAYS,
            unit=N_("days"),
            symbol="λ_2",
            source=_FITTED,
            slider=(-30, 90, 1),
        ),
        share(
            "mortality_rate",
            N_("First mortality rate"),
            N_("Active cases who die each day, at the start."),
            0.0153,
            unit=_DAILY,
            maximum=_FASTEST,
            symbol="κ_0",
            source=_FITTED,
            slider=(0, 0.06, 0.0001),
        ),
        share(
            "mortality_decay",
            N_("Fall in mortality"),
            N_("How fast the mortality rate falls."),
            0.0261,
            unit=_DAILY,
            maximum=_FASTEST,
            symbol="κ_1",
            source=_FITTED,
            slider=(0, 0.15, 0.0005),
        ),
    ),
)

INITIAL = (
    count("exposed", N_("Exposed"), N_("Infected, but not yet infectious."), symbol="E"),
    count("infectious", N_("Active confirmed cases"), N_("Confirmed, less the recovered and the dead."), symbol="I"),
    count("recovered", N_("Recovered"), N_("The running total on the first day."), symbol="R"),
    count("deaths", N_("Deaths so far"), N_("The running total on the first day."), symbol="D"),
    count("protected", N_("Protected"), N_("Out of the disease's reach for good."), symbol="P"),
)
