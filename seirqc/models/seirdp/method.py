"""SEIRDP as the Method view explains it."""

from seirqc.language.i18n import N_
from seirqc.model import Box, Method

METHOD = Method(
    introduction=N_(
        "SEIRDP follows reported figures: active, recovered and dead. The susceptible gradually protect themselves, "
        "cures speed up and mortality falls as time goes on. It has no beds and no unreported cases."
    ),
    boxes=(
        Box("S", "susceptible", 0, 0),
        Box("E", "exposed", 1, 0),
        Box("I", "infectious", 2, 0),
        Box("R", "recovered", 3, 0),
        Box("P", "protected", 0, 1),
        Box("D", "deaths", 3, 1),
    ),
    arrows=(("S", "E"), ("E", "I"), ("I", "R"), ("S", "P"), ("I", "D")),
    equations=(
        (
            N_("Everyone is in one of six states, which always add up to the population N. Time is in days."),
            (
                r"S' &= -\beta \frac{S I}{N} - \alpha S",
                r"E' &= \beta \frac{S I}{N} - \gamma E",
                r"I' &= \gamma E - \big(\lambda(t) + \kappa(t)\big) I",
                r"R' &= \lambda(t) I \qquad D' = \kappa(t) I \qquad P' = \alpha S",
            ),
        ),
        (
            N_("The cure and mortality rates change smoothly with t, the days since the scenario's start."),
            (
                r"\lambda(t) &= \frac{\lambda_0}{1 + e^{-\lambda_1 (t - \lambda_2)}}",
                r"\kappa(t) &= \kappa_0 \, e^{-\kappa_1 t}",
            ),
        ),
    ),
    departures=(
        N_("The equations are the paper's. It does not publish its parameters, so ours come from our own fits."),
        N_(
            "The paper projects one peak for Brazil: 982,000 active cases on 21 July 2020. Its 44 days of data do "
            "not determine that. Protection rates from 0 to 2% a day fit them about equally well, and give anything "
            "from half a million active cases to thirty million."
        ),
    ),
    limits=(
        N_("Protection never ends, so the model cannot produce a second wave by itself."),
        N_("Mortality falls towards zero for ever, so deaths far ahead are understated."),
        N_("Only confirmed cases spread the disease, and a change in testing looks like a change in spread."),
    ),
    sources=(N_("The SEIRDP study of Brazil and nine of its states: preprint, 2020."),),
)
