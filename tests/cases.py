"""Scenarios for tests: the reference cases, and Hypothesis strategies over the allowed ranges."""

import json
import math
from datetime import date, timedelta
from pathlib import Path

from hypothesis import reject
from hypothesis import strategies as st

import seirqc
from seirqc.models import all_models
from seirqc.parameter import Kind

ROOT = Path(__file__).parent.parent
REFERENCE = ROOT / "tests" / "reference"
START = date(2021, 1, 1)


def reference(name, /, **changes):
    """A reference scenario as a dict. `parameters` is merged, and other fields are replaced."""
    scenario = json.loads((REFERENCE / f"{name}.json").read_text(encoding="utf-8"))
    scenario["parameters"] |= changes.pop("parameters", {})
    return scenario | changes


def manaus(**changes):
    return reference("manaus-1", **changes)


def measure(start, end=None, **values):
    return {"label": "", "start": start, "end": end, "set": values}


def spread(low, high):
    """Even on a log scale, so that every order of magnitude is tried."""
    return st.integers(0, 1000).map(lambda step: min(low * math.exp(step / 1000 * math.log(high / low)), high))


def values_of(parameter, population):
    if parameter.kind is Kind.CHOICE:
        return st.sampled_from(list(parameter.choices))
    if parameter.kind is Kind.COUNT:
        return st.just(0) | spread(1e-6, 1e-2).map(lambda share: round(share * population))
    anywhere = spread(
        max(parameter.minimum, parameter.maximum / 1e4 if parameter.minimum <= 0 else 0), parameter.maximum
    )
    low, high, _step = parameter.slider
    usual = st.integers(1, 100).map(lambda step: low + (high - low) * step / 100)
    return st.one_of(st.just(parameter.default), usual, usual, anywhere)


@st.composite
def scenarios(draw, model="seircq", **fixed):
    definition = all_models()[model]
    population = round(draw(spread(1e3, 1e10)))
    days = draw(st.integers(2, 150))
    free = {key: p for key, p in definition.parameters.items() if key not in fixed}
    parameters = {key: draw(values_of(p, population)) for key, p in free.items() if not p.follows}
    levers = [key for lever in definition.levers for key in lever.sets if key in free]
    measures = []
    for key in draw(st.lists(st.sampled_from(levers), max_size=4)):
        start = START + timedelta(draw(st.integers(-10, days)))
        length = draw(st.none() | st.integers(0, 60))
        end = None if length is None else str(start + timedelta(length))
        measures.append(measure(str(start), end, **{key: draw(values_of(free[key], population))}))
    people = spread(1, population / 12)
    initial = {p.key: draw(people if p.key == "infectious" else st.just(0) | people) for p in definition.initial}
    scenario = {
        "version": 1,
        "model": model,
        "start": str(START),
        "days": days,
        "population": population,
        "initial": initial,
        "parameters": parameters | fixed,
        "measures": measures,
    }
    try:
        seirqc.load(scenario)
    except seirqc.InputError:
        reject()
    return scenario
