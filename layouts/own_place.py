"""The "My own place" dialog: what an official knows, and what follows from it."""

import math
from dataclasses import dataclass
from typing import Any

from dash import html
from dash.development.base_component import Component

from layouts.controls import checkbox, form_field
from layouts.parts import button, cards, cautions, does
from layouts.screen import Screen
from seirqc import fields
from seirqc.errors import InputError
from seirqc.formatting import number, percent, signed, whole
from seirqc.i18n import _
from seirqc.model import Card
from seirqc.own_place import QUESTIONS, Derived, Figures, derive

MATCH_PATIENTS = "match_patients"


@dataclass(frozen=True)
class Reading:
    values: dict[str, Any]
    faults: dict[str, str]
    derived: Derived | None = None
    problem: str = ""


def read_form(form: dict[str, str]) -> Reading:
    values, faults = {}, {}
    for question in QUESTIONS:
        if question.key not in form:
            continue
        try:
            if not form[question.key].strip():
                raise InputError(_("This field is required."))
            values[question.key] = fields.parse(question, form[question.key])
        except InputError as fault:
            faults[question.key] = fault.problem
    if len(values) < len(QUESTIONS):
        return Reading(values, faults)
    figures: dict[str, Any] = values
    try:
        return Reading(values, faults, derive(Figures(**figures), match_patients=bool(form.get(MATCH_PATIENTS))))
    except InputError as fault:
        return Reading(values, faults, problem=fault.problem)


def content(screen: Screen) -> list[Component]:
    form = screen.ui.form
    reading = read_form(form)
    questions = [
        form_field(
            fields.Field(question.key, question, reading.values.get(question.key)),
            form.get(question.key, ""),
            reading.faults.get(question.key, ""),
            action="answer",
            look="" if question.key == "name" else "half",
        )
        for question in QUESTIONS
    ]
    derived = (
        _derived(reading.derived)
        if reading.derived
        else [
            html.P(reading.problem, className="caution", role="alert")
            if reading.problem
            else html.P(
                _("Fill in every box to see the spread and the infections that your figures imply."),
                className="hint",
            )
        ]
    )
    matching = checkbox(
        _("Match admissions to my patients"),
        bool(form.get(MATCH_PATIENTS)),
        MATCH_PATIENTS,
        description=_(
            "Sets the shares of cases who need a bed from your own figures, in place of those of Manaus in 2020."
        ),
    )
    return [
        html.Div(questions, className="fields"),
        html.Div(
            [html.H3(_("What these figures imply")), html.Div(derived, id="derived"), matching],
            className="implied",
        ),
        html.Div(
            [
                button(_("Cancel"), does("close_dialog")),
                button(_("Start the plan"), does("start_own_place"), "primary"),
            ],
            className="dialog-actions",
        ),
    ]


def _derived(derived: Derived) -> list[Component]:
    scenario = derived.scenario
    values = {key: float(value) for key, value in scenario.values.items() if not isinstance(value, str)}
    low, high = derived.rt_interval
    weekly = math.expm1(7 * derived.growth_per_day)
    figures = [
        Card(
            "rt",
            _("Rt now"),
            number(derived.current_rt, trim=False),
            _("{low} to {high} by chance alone", low=number(low), high=number(high)),
        ),
        Card("trend", _("Weekly change"), signed(100 * weekly) + "%", _("in new cases")),
        Card("exposed", _("Exposed"), whole(scenario.initial["exposed"]), _("not yet infectious")),
        Card("infectious", _("Infectious"), whole(scenario.initial["infectious"]), _("tested or not")),
        Card("icu_beds", _("ICU beds"), whole(values["icu_beds"]), _("occupied plus free")),
        Card("ward_beds", _("Ward beds"), whole(values["ward_beds"]), _("occupied plus free")),
    ]
    assumptions = _(
        "This assumes {factor} infections per confirmed case, that {ward} of cases need a ward bed and {icu} an ICU "
        "bed, and that nobody was immune two weeks ago. You can change all of it afterwards.",
        factor=number(values["underreporting"]),
        ward=percent(values["ward_share"], 1),
        icu=percent(values["icu_share"], 1),
    )
    return [
        cards(figures, "derived-cards"),
        cautions(derived.cautions, "derived-cautions"),
        html.P(assumptions, className="hint"),
    ]
