"""Dash's `html` and `dcc` and Mantine's `dmc`, as the plain dicts that the browser is sent.

Dash's own classes spend a third of a request on checking props. The tests have them check every page instead.
"""

from collections.abc import Callable
from types import ModuleType
from typing import TYPE_CHECKING, Any

import dash_mantine_components as dmc
from dash import dcc, html

__all__ = ["dcc", "dmc", "html"]


class _Kit:
    def __init__(self, module: ModuleType) -> None:
        self._module = module

    def __getattr__(self, name: str) -> Callable[..., dict[str, Any]]:
        namespace = getattr(self._module, name)._namespace

        def component(children: object = None, /, **props: object) -> dict[str, Any]:
            if children is not None:
                props["children"] = children
            return {"props": props, "type": name, "namespace": namespace}

        setattr(self, name, component)
        return component


# Type checkers go on seeing the real classes, whose signatures these share.
if not TYPE_CHECKING:
    dcc, dmc, html = _Kit(dcc), _Kit(dmc), _Kit(html)
