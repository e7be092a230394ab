"""A SEIRCQ scenario from what an official knows today. docs/method.md gives the derivation."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from seirqc import limits
from seirqc.documents.caution import PATIENTS_DIFFER, Caution
from seirqc.documents.scenario import Scenario
from seirqc.errors import InputError
from seirqc.language.formatting import number, whole
from seirqc.language.i18n import N_, _
from seirqc.models import all_models
from seirqc.parameter import Kind, Parameter, count

_DAYS_AHEAD = 180
_FEW_CASES = 30
_NOTABLE_MISMATCH = 1.5
# However many the cases, a week's count strays about this far from its trend. docs/method.md has the evidence.
_REPORTING_NOISE = 0.1

QUESTIONS = (
    Parameter("name", N_("Name of the place"), "", kind=Kind.TEXT),
    count("population", N_("Population"), "", minimum=1),
    Parameter("today", N_("Date of these figures"), "", kind=Kind.DATE),
    count(
        "cases_week_before",
        N_("Confirmed in the week before"),
        N_("New cases, 8 to 14 days ago."),
        unit=N_("cases"),
    ),
    count(
        "cases_last_week",
        N_("Confirmed in the last week"),
        N_("New cases in the last 7 days."),
        unit=N_("cases"),
    ),
    count("ward_patients", N_("Patients on wards now"), N_("With this disease.")),
    count("free_ward_beds", N_("Free ward beds"), N_("Empty, and ready for use."), unit=N_("beds")),
    count("icu_patients", N_("Patients in the ICU now"), N_("With this disease.")),
    count("free_icu_beds", N_("Free ICU beds"), N_("Empty, and ready for use."), unit=N_("beds")),
)


@dataclass(frozen=True)
class PlaceFigures:
    name: str
    population: int
    today: date
    cases_week_before: int
    cases_last_week: int
    ward_patients: int
    free_ward_beds: int
    icu_patients: int
    free_icu_beds: int


@dataclass(frozen=True)
class Derived:
    scenario: Scenario
    growth_per_day: float
    current_rt: float
    rt_interval: tuple[float, float]
    """95%, from chance and uneven reporting."""
    cautions: tuple[str, ...]


def derive(figures: PlaceFigures, *, match_patients: bool = False) -> Derived:
    """With `match_patients`, the admission shares are set so that the cases explain the patients."""
    p = {key: float(v) for key, v in all_models()["seircq"].complete({}).items() if not isinstance(v, str)}
    before, last = figures.cases_week_before, figures.cases_last_week
    growth, spread = _growth(before, last, p)
    cases_today = last / 7 if growth == 0 else last * growth / -math.expm1(-7 * growth)
    onsets_today = cases_today * p["underreporting"]
    exposed = onsets_today * p["incubation_days"]
    infectious = onsets_today / (growth + 1 / p["infectious_days"])
    removed = max((before + last) * p["underreporting"] - infectious, 0)
    initial = {"exposed": round(exposed, 2), "infectious": round(infectious, 2), "removed": round(removed, 2)}
    susceptible = 1 - sum(initial.values()) / figures.population
    current_rt = _reproduction_number(growth, p)
    if susceptible <= 0 or current_rt / susceptible > limits.MAX_REPRODUCTION_NUMBER:
        raise InputError(
            _(
                "At {factor} infections per confirmed case, these cases mean more infections than this population "
                "can have. Check the population, and give each week's new cases, not running totals.",
                factor=number(p["underreporting"]),
            )
        )
    # With R0 set to today's spread, the EIC counts only what is done from now on.
    parameters = {
        "r0": round(current_rt / susceptible, 4),
        "ward_beds": figures.ward_patients + figures.free_ward_beds,
        "icu_beds": figures.icu_patients + figures.free_icu_beds,
    }
    cautions = list(_case_cautions(before, last, current_rt))
    lasting: list[Caution] = []
    for unit, patients in (("ward", figures.ward_patients), ("icu", figures.icu_patients)):
        per_share = _patients_per_share(cases_today, growth, p[f"{unit}_days"])
        if match_patients and patients and per_share:
            parameters[f"{unit}_share"] = float(f"{min(patients / per_share, 1):.4g}")
        share = parameters.get(f"{unit}_share", p[f"{unit}_share"])
        if caution := patients_differ(unit, figures.today, patients, share * per_share, share):
            lasting.append(caution)
            cautions.append(_mismatch_text(unit, patients, share * per_share))
    low, high = (_reproduction_number(growth + side * spread, p) for side in (-1, 1))
    r0 = parameters["r0"]
    r0_range = [
        min(round(low / susceptible, 2), r0),
        min(max(round(high / susceptible, 2), r0), limits.MAX_REPRODUCTION_NUMBER),
    ]
    scenario = Scenario.parse(
        {
            "name": figures.name,
            "model": "seircq",
            "start": figures.today,
            "days": _DAYS_AHEAD,
            "population": figures.population,
            "initial": initial
            | {"ward": figures.ward_patients, "icu": figures.icu_patients, "confirmed": before + last},
            "parameters": parameters,
            "ranges": {"r0": r0_range},
            "fit_cautions": lasting,
        }
    )
    return Derived(scenario, growth, current_rt, (low, high), tuple(cautions))


def _growth(before: int, last: int, p: dict[str, float]) -> tuple[float, float]:
    """The daily growth rate, and the half-width of its 95% interval."""
    if last == 0 or before == 0:
        raise InputError(
            _(
                "The spread cannot be worked out from a week with no cases. Type 1 to explore a first case, "
                "then set the spread yourself under “Disease”."
            )
        )
    # With no transmission at all, cases still fall only as fast as incubation empties.
    growth = max(math.log(last / before) / 7, -1 / p["incubation_days"])
    return growth, 1.96 * math.sqrt(1 / last + 1 / before + 2 * _REPORTING_NOISE**2) / 7


def _reproduction_number(growth: float, p: dict[str, float]) -> float:
    return max(1 + growth * p["incubation_days"], 0) * max(1 + growth * p["infectious_days"], 0)


def _patients_per_share(cases_today: float, growth: float, stay: float) -> float:
    """Patients in hospital if every case were admitted, with today's trend going back one month."""
    rate = growth + 1 / stay
    return cases_today * (-math.expm1(-28 * rate) / rate if rate else 28)


def _case_cautions(before: int, last: int, current_rt: float) -> Iterator[str]:
    if min(before, last) < _FEW_CASES:
        yield _("With so few cases, chance alone moves Rt a great deal. Treat the result as a rough guide.")
    if current_rt < 1e-9:
        yield _(
            "Cases fell faster than they would with no transmission at all. The last week's count is probably "
            "incomplete."
        )
    if current_rt > 5:
        yield _("Cases rose unusually fast. Check whether a backlog or more testing explains it.")


def patients_differ(unit: str, day: date, patients: float, expected: float, share: float) -> Caution | None:
    """A warning if the cases do not explain the patients. It holds while the unit's admission share is `share`."""
    larger, smaller = max(patients, expected), min(patients, expected)
    if larger <= _NOTABLE_MISMATCH * smaller or larger - smaller < 2 * math.sqrt(larger):
        return None
    figures = {
        "date": day.isoformat(),
        "series": unit,
        "reported": patients,
        "modelled": round(expected),
        "share": share,
    }
    return Caution.parse({"code": PATIENTS_DIFFER, "figures": figures})


def _mismatch_text(unit: str, patients: int, expected: float) -> str:
    if unit == "icu":
        text = N_(
            "These cases would put about {expected} patients in the ICU, and you have {patients}. The projection "
            "will drift towards the first figure."
        )
    else:
        text = N_(
            "These cases would put about {expected} patients on wards, and you have {patients}. The projection will "
            "drift towards the first figure."
        )
    return _(text, expected=whole(expected), patients=whole(patients))
