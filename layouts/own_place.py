"""The "My own place" dialog: what an official knows, and what follows from it."""

import math
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from layouts.controls import checkbox, control_id
from layouts.forms import Form
from layouts.parts import button, cards, cautions, does
from layouts.screen import Screen
from seirqc.errors import InputError
from seirqc.language.formatting import number, percent, signed, whole
from seirqc.language.i18n import _
from seirqc.model import Card
from seirqc.planning.own_place import QUESTIONS, Derived, PlaceFigures, derive

MATCH_PATIENTS = "match_patients"


def derived_from(form: Form) -> Derived:
    return derive(PlaceFigures(**form.values), match_patients=bool(form.typed.get(MATCH_PATIENTS)))


def dialog(screen: Screen) -> Component:
    details: dict[str, Any] = {"closeButtonProps": {"aria-label": _("Close")}, "transitionProps": {"duration": 0}}
    opened = screen.ui.dialog == "own_place"
    return dmc.Modal(
        html.Div(_content(screen) if opened else [], id="dialog", className="own-place"),
        id=control_id("close_dialog", kind="dialog"),
        title=_("My own place"),
        opened=opened,
        size=920,
        closeOnClickOutside=False,
        zIndex=300,
        **details,
    )


def _content(screen: Screen) -> list[Component]:
    form = Form(QUESTIONS, screen.ui.form)
    questions = [form.field(key, "" if key == "name" else "half") for key in form.questions]
    derived: list[Component] = [
        html.P(_("Fill in every box to see the spread and the infections that your figures imply."), className="hint")
    ]
    if not form.unsettled:
        try:
            derived = _derived(derived_from(form))
        except InputError as fault:
            derived = [html.P(fault.problem, className="caution", role="alert")]
    matching = checkbox(
        _("Match admissions to my patients"),
        bool(form.typed.get(MATCH_PATIENTS)),
        MATCH_PATIENTS,
        description=_(
            "Sets the shares of cases who need a bed from your own figures, in place of those of Manaus in 2020."
        ),
    )
    return [
        html.Div(questions, className="fields"),
        html.Div(
            [html.H3(_("What these figures imply")), html.Div(derived, id="derived"), matching], className="implied"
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
            _("Could be {low} to {high}", low=number(low), high=number(high)),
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
