"""Parts of the page that do not depend on the user's work, built and serialised once per language."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, ParamSpec, cast

import orjson
from dash.development.base_component import Component

from seirqc.language.i18n import current_language

Arguments = ParamSpec("Arguments")


def to_json(tree: object) -> bytes:
    return orjson.dumps(tree, option=orjson.OPT_SERIALIZE_NUMPY)


def frozen(build: Callable[Arguments, Component]) -> Callable[Arguments, Component]:
    """Pass it no text of the user's: the server keeps none."""

    @lru_cache(maxsize=500)
    def serialised(_language: str, *arguments: Any, **named: Any) -> orjson.Fragment:
        return orjson.Fragment(to_json(build(*arguments, **named)))

    @wraps(build)
    def part(*arguments: Arguments.args, **named: Arguments.kwargs) -> Component:
        return cast(Component, serialised(current_language(), *cast(Any, arguments), **cast(Any, named)))

    return part
