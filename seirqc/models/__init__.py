"""The models. Any module or package here that defines `MODEL` is offered everywhere."""

import importlib
import pkgutil
from functools import cache

from seirqc.model import Model


@cache
def all_models() -> dict[str, Model]:
    modules = [importlib.import_module(f"{__name__}.{module.name}") for module in pkgutil.iter_modules(__path__)]
    found = [module.MODEL for module in modules if hasattr(module, "MODEL")]
    return {model.key: model for model in sorted(found, key=lambda model: model.order)}
