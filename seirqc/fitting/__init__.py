"""Fitting the models to reported figures. docs/fitting.md gives the method."""

from seirqc.fitting.comparison import Compared, compared
from seirqc.fitting.dispatch import fit_observed
from seirqc.fitting.wording import caution_text

__all__ = ["Compared", "caution_text", "compared", "fit_observed"]
