"""SEIRDP's kinds of measure, and what each means in practice."""

import math

from seirqc.language.formatting import percent
from seirqc.language.i18n import N_, _
from seirqc.model import Lever, Numbers, raised


def _change(p: Numbers, without: Numbers, key: str) -> str:
    return percent(p[key] / without[key]) if without[key] else "—"


def _explain_distancing(p: Numbers, without: Numbers) -> str:
    return _("Contact is {share} of what it would otherwise be.", share=_change(p, without, "infection_rate"))


def _explain_protection(p: Numbers, _without: Numbers) -> str:
    share = percent(1 - math.exp(-30 * p["protection_rate"]))
    return _("Protects about {share} of the susceptible in 30 days, starting at once.", share=share)


def _explain_care(p: Numbers, without: Numbers) -> str:
    return _(
        "Patients die at {dying} and recover at {recovering} of the rates that they otherwise would.",
        dying=_change(p, without, "mortality_rate"),
        recovering=_change(p, without, "cure_rate"),
    )


LEVERS = (
    Lever(
        "distancing",
        N_("Distancing"),
        ("infection_rate",),
        lambda p: {"infection_rate": round(0.7 * p["infection_rate"], 4)},
        _explain_distancing,
        tightens=-1,
    ),
    Lever(
        "protection",
        N_("Protection campaign"),
        ("protection_rate",),
        raised("protection_rate", 0.01),
        _explain_protection,
    ),
    Lever(
        "care",
        N_("Better treatment"),
        ("mortality_rate", "cure_rate"),
        lambda p: {"mortality_rate": round(0.7 * p["mortality_rate"], 5)},
        _explain_care,
        tightens=-1,
    ),
)
