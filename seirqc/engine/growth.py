"""Exponential growth of an epidemic with a latent stage."""

import numpy as np

from seirqc.engine.arrays import Array


def growth_rate(contact: Array, onset: Array, leaving: Array | float) -> Array:
    """The daily growth rate of an exposed-infectious pair in a wholly susceptible population."""
    return (np.sqrt((onset - leaving) ** 2 + 4 * onset * contact) - onset - leaving) / 2
