"""Regenerates the pages under docs/ that come from the code: `make docs`."""

import sys
from collections.abc import Callable

from seirqc.language.formatting import number
from seirqc.maintenance import markdown, validation
from seirqc.models import all_models
from seirqc.parameter import Parameter
from seirqc.paths import SITE


def parameters_page() -> str:
    blocks = []
    for model in all_models().values():
        blocks += [
            f"## `{model.key}`: {model.purpose.lower()}",
            markdown.table(["Key", "Meaning", "Range", "Default"], map(_row, model.parameters.values())),
            f"`initial`: {', '.join(f'`{key}`' for key in model.initial_by_key)}.",
            f"Output columns: {', '.join(f'`{key}`' for key in model.columns)}.",
        ]
    return markdown.page("Parameters", *blocks)


def _row(parameter: Parameter) -> list[object]:
    allowed = ", ".join(parameter.choices) or f"{number(parameter.minimum, 6)} to {number(parameter.maximum, 6)}"
    meaning = f"{parameter.label}. {parameter.help}" + ("" if parameter.datable else " No measure can set it.")
    return [
        f"`{parameter.key}`",
        meaning,
        allowed,
        f"`{parameter.follows}`" if parameter.follows else parameter.default,
    ]


PAGES: dict[str, Callable[[], str]] = {"parameters.md": parameters_page, "validation.md": validation.page}

if __name__ == "__main__":
    for name, generate in PAGES.items():
        try:
            text = generate()
        except FileNotFoundError as missing:
            print(f"docs/{name} was left as it is. {missing}", file=sys.stderr)
        else:
            (SITE / "docs" / name).write_text(text, encoding="utf-8")
