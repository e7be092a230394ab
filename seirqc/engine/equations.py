"""How a model hands its equations to the engine.

Rates are constant within a period of whole days, and come as arrays of shape (periods, members) or (periods, 1).
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from seirqc.engine.arrays import Array

ONE = "one"


class Inputs:
    """A model's parameters by name, each as (periods, members) or (periods, 1), and its choices."""

    def __init__(self, population: float, numbers: Mapping[str, Array], choices: Mapping[str, str]) -> None:
        self.population = population
        self.numbers = numbers
        self.choices = choices

    def __getattr__(self, key: str) -> Array:
        try:
            numbers: Mapping[str, Array] = self.__dict__["numbers"]
            return numbers[key]
        except KeyError:
            raise AttributeError(key) from None


@dataclass(frozen=True)
class Flow:
    """`rate` × `driver` people a day leave `source` and join each of `targets`.

    The driver is a compartment, a `Term` or `ONE`, and is the source unless given.
    """

    name: str
    rate: Array | float
    source: str | None = None
    targets: tuple[str, ...] = ()
    driver: str | None = None


@dataclass(frozen=True)
class Term:
    """A nonlinear quantity, `function(*operands, out=...)` of compartments, earlier terms and parameters."""

    name: str
    function: Callable[..., object]
    operands: tuple[str | Array, ...]


@dataclass(frozen=True)
class Corner:
    """A compartment whose outflow rate jumps by `jump` as it passes `level`."""

    compartment: str
    level: Array
    jump: Array


@dataclass(frozen=True)
class Equations:
    """A model's equations, with the rates that decide how finely each day is cut."""

    compartments: tuple[str, ...]
    terms: Sequence[Term]
    flows: Sequence[Flow]
    contact_rate: Array
    turnover_rates: Sequence[Array]
    growth_rates: Sequence[Array]
    corners: Sequence[Corner] = ()
