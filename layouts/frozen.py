"""Parts of the page that do not depend on the user's work, built and serialised once per language.

Dash takes tens of microseconds to make a component, and most of the page is the same on every request.
"""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, ParamSpec, cast

import orjson
from dash.development.base_component import Component

from seirqc.i18n import current_language

Arguments = ParamSpec("Arguments")


def to_json(tree: object) -> bytes:
    # Dash's own encoder walks every array element in Python once it meets a component.
    return orjson.dumps(tree, default=_as_plain, option=orjson.OPT_SERIALIZE_NUMPY)


def frozen(build: Callable[Arguments, Component]) -> Callable[Arguments, Component]:
    """Pass it no text of the user's: the server keeps none."""

    @lru_cache(maxsize=500)
    def serialised(_language: str, *arguments: Any, **named: Any) -> orjson.Fragment:
        return orjson.Fragment(to_json(build(*arguments, **named)))

    @wraps(build)
    def part(*arguments: Arguments.args, **named: Arguments.kwargs) -> Component:
        return cast(Component, serialised(current_language(), *cast(Any, arguments), **cast(Any, named)))

    return part


def _as_plain(value: object) -> object:
    if not isinstance(value, Component):
        raise TypeError(type(value))
    # The same as `to_plotly_json`, which is slower because it asks after every prop that the component could have.
    props = {name: prop for name, prop in vars(value).items() if name[0] != "_" and not name.startswith("available_")}
    return {"props": props, "type": value._type, "namespace": value._namespace}
