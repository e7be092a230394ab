"""SIQR with households staying at home, isolation, births, natural deaths and imported cases."""

from collections.abc import Mapping
from typing import TypeVar

import numpy as np

from seirqc import limits
from seirqc.engine.arrays import Array
from seirqc.engine.equations import ONE, Equations, Flow, Inputs, Term

COMPARTMENTS = (
    *("susceptible", "infectious", "quarantined", "removed"),
    # These count people who are also in the four above.
    *("deaths", "infections", "confirmed", "unreported"),
)
Number = TypeVar("Number", float, Array)


def distanced_r(p: Mapping[str, Number]) -> Number:
    """ζ·r0: in a household that stays at home, all but one meet only each other."""
    q, h, household_r, r0 = p["stay_home_share"], p["household_size"], p["household_r"], p["r0"]
    return q * (h - 1) / h * household_r + q / h * (household_r + r0) / 2 + (1 - q) * r0


def equations(p: Inputs) -> Equations:
    reachable = p.population * p.reachable_share
    # Drawn from their ranges, the two shares could cross.
    isolated, documented = p.isolation_share, np.minimum(p.documented_share, p.isolation_share)
    recovery, natural_death, births = (
        1 / p.recovery_days,
        p.deaths_per_person_year / 365,
        p.births_per_person_year / 365,
    )
    release = 1 / ((1 - isolated) * p.extra_isolation_days / documented + p.recovery_days)
    free_fatality = p.undocumented_fatality
    isolated_fatality = (p.documented_fatality * documented + free_fatality * (isolated - documented)) / isolated
    contact = distanced_r(p.numbers) * (recovery + natural_death)
    infection = contact / reachable
    spreading = (1 - free_fatality) * (1 - isolated)
    fatal = free_fatality * (1 - isolated) + isolated_fatality * isolated

    flows = [
        Flow("infection", spreading * infection, "susceptible", ("infectious", "infections"), "meetings"),
        Flow(
            "isolated infection",
            (1 - isolated_fatality) * isolated * infection,
            "susceptible",
            ("quarantined", "infections"),
            "meetings",
        ),
        Flow("fatal infection", fatal * infection, "susceptible", ("removed", "deaths", "infections"), "meetings"),
        Flow("recovery", recovery, "infectious", ("removed",)),
        Flow("end of isolation", release, "quarantined", ("removed",)),
        Flow("birth", births * reachable, None, ("susceptible",), ONE),
        Flow("imported case", p.imported_per_day, None, ("infectious", "infections", "unreported"), ONE),
        *(Flow("natural death", natural_death, compartment) for compartment in COMPARTMENTS[:4]),
        Flow("reported case", documented * infection, None, ("confirmed",), "meetings"),
        Flow("unreported case", (1 - documented) * infection, None, ("unreported",), "meetings"),
    ]
    # Births and imported cases can take S and I above N, and the rates with them.
    so_far = np.maximum.accumulate
    most_susceptible = 1 + so_far(births) * limits.MAX_DAYS
    most_imported = so_far(p.imported_per_day) * np.minimum(so_far(p.recovery_days), limits.MAX_DAYS) / reachable
    return Equations(
        COMPARTMENTS,
        [Term("meetings", np.multiply, ("susceptible", "infectious"))],
        flows,
        contact_rate=contact * (most_susceptible + most_imported),
        turnover_rates=(release + natural_death,),
        growth_rates=(spreading * contact * most_susceptible - recovery, recovery + natural_death),
    )
