"""SEIRCQ as the Method view explains it."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from seirqc.language.i18n import N_
from seirqc.model import Box, Method

if TYPE_CHECKING:
    from seirqc.documents.scenario import Scenario


def _limits_of(scenario: "Scenario") -> Iterator[str]:
    if not scenario.values["admission_delay_days"]:
        yield N_("With no delay to admission, people need a bed as soon as their case is confirmed.")
    if not scenario.ages:
        yield N_("With no country there are no ages: everyone mixes with everyone.")
    if any(each.get("quarantine_share") for each in (scenario.values, *(m.set for m in scenario.measures))):
        yield N_(
            "The EIC counts everyone in quarantine, including those who would no longer be infectious, so it "
            "overstates what quarantine achieves."
        )


METHOD = Method(
    introduction=N_(
        "SEIRCQ follows people from susceptible to exposed, infectious and removed. Confinement shelters the "
        "susceptible, quarantine isolates the infectious, and vaccination makes people immune without illness. "
        "A fixed share of confirmed cases needs a ward or an ICU bed."
    ),
    boxes=(
        Box("S", "susceptible", 0, 1),
        Box("E", "exposed", 1, 1),
        Box("I", "infectious", 2, 1),
        Box("R", "removed", 3, 1),
        Box("C", "confined", 0, 2),
        Box("Q", "quarantined", 3, 2),
        Box("H", "ward", 1, 2.2, tally=True),
        Box("U", "icu", 2, 2.2, tally=True),
        Box("P", "deaths", 1.5, 3.2, tally=True),
    ),
    arrows=(
        *(("S", "E"), ("E", "I"), ("I", "R"), ("S", "C"), ("C", "S"), ("I", "Q"), ("Q", "R"), ("S", "R")),
        *(("E", "H"), ("E", "U"), ("H", "P"), ("U", "P")),
    ),
    equations=(
        (
            N_("Everyone is in one of six states, which always add up to the population N. Time is in days."),
            (
                r"S' &= -\frac{(1 - c) R_t}{T_{INF}} \frac{S I}{N} - R_{CNF} S + \frac{C}{T_{CNF}} "
                r"- \frac{R_{VCN}}{T_{IMN}} S",
                r"E' &= \frac{(1 - c) R_t}{T_{INF}} \frac{S I}{N} - \frac{E}{T_{INC}}",
                r"I' &= \frac{E}{T_{INC}} - \frac{I}{T_{INF}} - \frac{R_{QRT}}{T_{LIC}} I",
                r"R' &= \frac{I}{T_{INF}} + \frac{Q}{T_{QRT}} + \frac{R_{VCN}}{T_{IMN}} S",
                r"C' &= R_{CNF} S - \frac{C}{T_{CNF}}",
                r"Q' &= \frac{R_{QRT}}{T_{LIC}} I - \frac{Q}{T_{QRT}}",
            ),
        ),
        (
            N_(
                "With u infections per confirmed case, K counts confirmed cases, H the ward beds needed and U the "
                "ICU beds needed to admit everyone. V is the critical patients actually in a bed or waiting for one, "
                "W those waiting, and P the deaths. A share w of ward patients die. A counts the cases within the "
                "delay to admission; with no delay, D is K'."
            ),
            (
                r"K' &= \frac{E}{u \, T_{INC}} \qquad W = \max(V - N_{ICU}, 0)",
                r"A' &= K' - D \qquad D = A / T_{ADM}",
                r"H' &= R_{HSP} D - \frac{H}{T_{HSP}}",
                r"U' &= R_{ICU} D - \frac{U}{T_{ICU}}",
                r"V' &= R_{ICU} D - \frac{V - W}{T_{ICU}} - \frac{W}{T_{FOR}}",
                r"P' &= R_{DHT1} \frac{V - W}{T_{ICU}} + R_{DHT2} \frac{W}{T_{FOR}} + w \frac{H}{T_{HSP}}",
            ),
        ),
        (
            N_(
                "With age groups, each has all these states and its own shares. Group i, of size n, meets group j as "
                "the contacts left in each setting say. The season scales the force of infection λ, which takes the "
                "place of the first term above. With m exposed elsewhere a day, and immunity lost at a rate ω:"
            ),
            (
                r"\lambda_i &= \frac{(1 - c) R_t}{T_{INF}} \left(1 + a \cos \frac{2 \pi (t - t_0)}{365.25}\right) "
                r"\sum_j M_{ij} \frac{I_j}{n_j}",
                r"S' &= \ldots - \frac{m}{N} S + \omega \max(R - P, 0)",
            ),
        ),
        (
            N_(
                "A campaign gives its doses at a rate v. Y counts those not yet protected, and Z the protected, who "
                "are infected less often by the vaccine's effect e, are admitted less often, and lose protection at a "
                "rate φ."
            ),
            (
                r"Y' &= v (S + C) - h Y - \frac{Y}{T_{IMN}} \qquad h = \lambda \frac{S}{S + C} + \frac{m}{N}",
                r"Z' &= \frac{Y}{T_{IMN}} - (1 - e) h Z - \varphi Z",
            ),
        ),
        (
            N_(
                "The effective isolation coefficient combines distancing, confinement and quarantine. It is "
                "negative if Rt exceeds R0."
            ),
            (r"EIC &= 1 - \frac{(1 - c) R_t}{R_0} \cdot \frac{S}{S + C} \cdot \frac{I}{I + Q}",),
        ),
    ),
    departures=(
        N_(
            "The paper's death equation uses U where ours uses V, so a patient who dies waiting never leaves the queue "
            "and is counted again. In Manaus scenario 1 it gives 37,891 deaths among 15,950 critical patients. "
            "The paper's text says that they leave, which gives 10,652. We follow the text; the published equation "
            "can be chosen under “How deaths are counted”."
        ),
        N_(
            "The paper gives no infectious period, survival with no ICU bed, delay to immunity, starting numbers or "
            "exact dates. Ours are marked in the table of parameters."
        ),
        N_(
            "We let ward patients die too, because real figures cannot be matched otherwise. That share is zero "
            "unless you set it."
        ),
        N_(
            "In scenario 2 the paper describes a decline from the end of May. At Rt 1.10 infections grow until enough "
            "people are immune, and the equations peak on 6 July."
        ),
    ),
    limits=(
        N_(
            "Clinical shares that were not typed in or fitted come from the disease's profile, or from Manaus in "
            "April 2020. Bed needs rise and fall in step with them."
        ),
        N_("A shortage of ward beds is shown, but does not add deaths in this model."),
        N_(
            "Some who die waiting for an ICU bed would also have died in one. To see the lives that beds would "
            "save, add beds and compare."
        ),
    ),
    limits_of=_limits_of,
    sources=(N_("The SEIRCQ model and its Manaus case study: Mathematical Problems in Engineering, 2020."),),
)
