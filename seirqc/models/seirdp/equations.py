"""SEIRDP, with protection, and cure and mortality that change with time."""

import numpy as np

from seirqc.engine.arrays import Array
from seirqc.engine.equations import ONE, Equations, Flow, Inputs, Term
from seirqc.engine.growth import growth_rate

# The clock is a compartment, so that λ and κ vary within a step like anything else.
COMPARTMENTS = ("susceptible", "exposed", "infectious", "recovered", "deaths", "protected", "clock")


def cure_curve(day: Array, steepness: Array, midpoint: Array, out: Array | None = None) -> Array:
    """The logistic function, through tanh because exp would overflow far from the midpoint."""
    return np.add(0.5, 0.5 * np.tanh(0.5 * steepness * (day - midpoint)), out=out)


def mortality_curve(day: Array, decay: Array, out: Array | None = None) -> Array:
    return np.exp(-decay * day, out=out)


def equations(p: Inputs) -> Equations:
    onset = 1 / p.latent_days
    terms = [
        Term("meetings", np.multiply, ("susceptible", "infectious")),
        Term("cure_curve", cure_curve, ("clock", p.cure_steepness, p.cure_midpoint_day)),
        Term("mortality_curve", mortality_curve, ("clock", p.mortality_decay)),
        Term("curable", np.multiply, ("cure_curve", "infectious")),
        Term("mortal", np.multiply, ("mortality_curve", "infectious")),
    ]
    flows = [
        Flow("infection", p.infection_rate / p.population, "susceptible", ("exposed",), "meetings"),
        Flow("protection", p.protection_rate, "susceptible", ("protected",)),
        Flow("onset", onset, "exposed", ("infectious",)),
        Flow("cure", p.cure_rate, "infectious", ("recovered",), "curable"),
        Flow("death", p.mortality_rate, "infectious", ("deaths",), "mortal"),
        Flow("time", 1.0, None, ("clock",), ONE),
    ]
    leaving = p.cure_rate + p.mortality_rate
    return Equations(
        COMPARTMENTS,
        terms,
        flows,
        contact_rate=p.infection_rate + p.protection_rate,
        turnover_rates=(onset, leaving, p.protection_rate, p.cure_steepness / 2, p.mortality_decay),
        growth_rates=(growth_rate(p.infection_rate, onset, 0), np.minimum(onset, leaving)),
    )
