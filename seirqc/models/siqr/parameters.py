"""SIQR's inputs. The defaults are part of format version 1 and never change."""

from collections.abc import Mapping

from seirqc import limits
from seirqc.language.formatting import percent
from seirqc.language.i18n import N_, _
from seirqc.model import Group
from seirqc.parameter import Parameter, count, duration, reproduction_number, share

_PAPER = N_("Manaus paper")

PLACE = Group(
    "place",
    N_("Place and behaviour"),
    (
        share(
            "stay_home_share",
            N_("Households staying at home"),
            N_("One member still goes out for essentials."),
            0,
            symbol="q",
            source=N_("Varied in the papers' scenarios"),
            slider=(0, 1, 0.01),
        ),
        share(
            "isolation_share",
            N_("Cases who isolate"),
            N_("After a test, or on their own suspicion."),
            0.14,
            minimum=0.0001,
            symbol="η",
            source=_PAPER,
            slider=(0.01, 1, 0.01),
        ),
        count(
            "active_threshold",
            N_("Threshold of active cases"),
            N_("The most that health services could cope with."),
            50_000,
            source=_PAPER,
            slider=(0, 0.09, 1),
            slider_per_person=True,
        ),
    ),
)

DISEASE = Group(
    "disease",
    N_("Disease"),
    (
        reproduction_number(
            "r0",
            N_("Spread with no measures"),
            N_("People infected by each case if nobody is immune and no measure applies."),
            3.7,
            symbol="R_0",
            source=_PAPER,
        ),
        duration(
            "recovery_days",
            N_("Infectious period"),
            N_("How long a case goes on infecting others."),
            14.25,
            symbol="1/γ",
            source=_PAPER,
            slider=(1, 30, 0.25),
        ),
        share(
            "documented_share",
            N_("Cases that are reported"),
            N_("Every reported case isolates."),
            0.14,
            minimum=0.0001,
            symbol="η_0",
            source=_PAPER,
            slider=(0.01, 1, 0.01),
        ),
        share(
            "documented_fatality",
            N_("Reported cases who die"),
            N_("These are the more severe cases."),
            0.056,
            source=_PAPER,
            slider=(0, 0.2, 0.001),
            symbol="φ_0",
        ),
        share(
            "undocumented_fatality",
            N_("Unreported cases who die"),
            N_("These are the milder cases."),
            0.0034,
            symbol="φ_1",
            source=_PAPER,
            slider=(0, 0.05, 0.0001),
        ),
        Parameter(
            "extra_isolation_days",
            N_("Extra days in isolation"),
            N_("Lengthens isolation, and has no effect on spread."),
            3.25,
            maximum=limits.MAX_DURATION_DAYS,
            unit=N_("days"),
            symbol="d",
            source=_PAPER,
            slider=(0, 14, 0.25),
        ),
    ),
)

DEMOGRAPHY = Group(
    "demography",
    N_("Households and population"),
    (
        Parameter(
            "household_size",
            N_("People per household"),
            N_("The local average."),
            4,
            minimum=1,
            maximum=100,
            symbol="h",
            source=_PAPER,
            slider=(1, 8, 0.1),
        ),
        reproduction_number(
            "household_r",
            N_("Spread within a household"),
            N_("People infected by a case who stays at home."),
            0.99,
            symbol="R_h",
            source=_PAPER,
            slider=(0, 3, 0.01),
        ),
        share(
            "reachable_share",
            N_("Population within reach"),
            N_("The rest never meet the disease."),
            0.9,
            minimum=0.0001,
            datable=False,
            source=_PAPER,
            slider=(0.1, 1, 0.01),
        ),
        share(
            "births_per_person_year",
            N_("Births"),
            N_("As a share of the population."),
            0.002016,
            unit=N_("% a year"),
            symbol="b",
            source=_PAPER,
            slider=(0, 0.05, 0.0001),
        ),
        share(
            "deaths_per_person_year",
            N_("Deaths from other causes"),
            N_("As a share of the population."),
            0.00445,
            unit=N_("% a year"),
            symbol="μ",
            source=_PAPER,
            slider=(0, 0.05, 0.0001),
        ),
        Parameter(
            "imported_per_day",
            N_("Imported cases"),
            N_("Infectious people who arrive from elsewhere."),
            0,
            maximum=limits.MAX_POPULATION,
            unit=N_("a day"),
            symbol="Δ",
            source=_PAPER,
            slider=(0, 100, 0.5),
        ),
    ),
)

INITIAL = (
    count("infectious", N_("Infectious"), N_("Active cases who are not isolated."), symbol="I"),
    count("quarantined", N_("In quarantine"), N_("Infected, and isolated."), symbol="Q"),
    count("removed", N_("Immune or dead"), N_("Can no longer catch or spread it."), symbol="R"),
    count("deaths", N_("Deaths so far"), N_("The running total on the first day."), symbol="D"),
)


def check(values: Mapping[str, float]) -> tuple[str, str] | None:
    if values["isolation_share"] < values["documented_share"]:
        return "isolation_share", _(
            "Every reported case isolates, so the share who isolate ({isolated}) cannot be below the share reported "
            "({reported}).",
            isolated=percent(values["isolation_share"], 2),
            reported=percent(values["documented_share"], 2),
        )
    return None


def for_population(population: int) -> dict[str, float]:
    """The paper's threshold for Manaus, in proportion, as a round number."""
    return {"active_threshold": max(int(float(f"{population * 50_000 / 2_182_763:.1g}")), 1)}
