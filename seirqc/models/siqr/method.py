"""SIQR as the Method view explains it."""

from seirqc.language.i18n import N_
from seirqc.model import Box, Method

METHOD = Method(
    introduction=N_(
        "SIQR asks how far staying at home and isolating cases can hold an epidemic down. A new case either "
        "isolates at once or goes on infecting others. Whole households stay at home, where the disease still "
        "spreads a little. It has no beds."
    ),
    boxes=(
        Box("S", "susceptible", 0, 0.5),
        Box("I", "infectious", 1.2, 0),
        Box("Q", "quarantined", 1.2, 1),
        Box("R", "removed", 2.4, 0.5),
        Box("D", "deaths", 0, 1.6, tally=True),
    ),
    arrows=(("S", "I"), ("S", "Q"), ("I", "R"), ("Q", "R"), ("S", "D")),
    equations=(
        (
            N_(
                "N is the population within reach. Staying at home lowers R0 to ζR0, which sets the new infections "
                "a day, F."
            ),
            (
                r"\zeta R_0 &= q \frac{h - 1}{h} R_h + \frac{q}{h} \frac{R_h + R_0}{2} + (1 - q) R_0",
                r"F &= \zeta R_0 (\gamma + \mu) \frac{S I}{N}",
            ),
        ),
        (
            N_(
                "Isolated cases die with probability φ₂ and leave isolation at the rate ρ. Births b and deaths from "
                "other causes μ are per day here."
            ),
            (
                r"\varphi_2 &= \frac{\varphi_0 \eta_0 + \varphi_1 (\eta - \eta_0)}{\eta} \qquad \frac{1}{\rho} = (1 "
                r"- \eta) \frac{d}{\eta_0} + \frac{1}{\gamma}",
                r"S' &= b N - F - \mu S",
                r"I' &= \Delta + (1 - \varphi_1)(1 - \eta) F - (\gamma + \mu) I",
                r"Q' &= (1 - \varphi_2) \eta F - (\rho + \mu) Q",
                r"D' &= \big(\varphi_1 (1 - \eta) + \varphi_2 \eta\big) F",
                r"R' &= D' + \rho Q + \gamma I - \mu R",
            ),
        ),
    ),
    departures=(
        N_("The Manaus paper leaves out the division by N in the infection term. We include it."),
        N_(
            "The Codó paper prints φ₁ for φ₂ in Q′ and drops the brackets in R′. We follow the Manaus paper, on "
            "which it is based."
        ),
        N_(
            "The Codó paper takes φ₁ as 3.4% where its source has 0.34%. The Codó examples keep 3.4%, which its "
            "figures need, so their deaths are far too high."
        ),
        N_(
            "We read Codó's natural mortality of 0.00563% as 0.00563 a year. It gives no starting numbers; ours is "
            "120 infectious people on 1 May 2020."
        ),
        N_(
            "The formula for ρ gives a long isolation: 34 days when 14% isolate. We keep it as printed, since it "
            "has no effect on spread."
        ),
    ),
    limits=(
        N_("Active cases are the infectious who are not isolated, as in the papers' tables."),
        N_("Deaths are counted on the day of infection, weeks before they would happen."),
        N_("There is no incubation, and isolation is immediate and perfect."),
        N_("Reported cases are a fixed share of new infections, plus those in isolation on the first day."),
    ),
    sources=(
        N_("Bitar and Steinmetz (2020), on Manaus: doi 10.1590/0001-3765202020200615."),
        N_("Santos and Rodrigues (2023), on Codó: doi 10.17058/reci.v13i1.17853."),
    ),
)
