"""Fitting the models to reported figures. docs/fitting.md gives the method."""

from seirqc.fitting.comparison import Compared, paired
from seirqc.fitting.dispatch import fit_observed

__all__ = ["Compared", "fit_observed", "paired"]
