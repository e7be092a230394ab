"""Numbers as files spell them."""

import re
import unicodedata
from dataclasses import dataclass

import numpy as np

from seirqc import limits
from seirqc.errors import excerpt
from seirqc.i18n import _
from seirqc.reading.options import ReadOptions
from seirqc.reading.table import Column, Field, Indices
from seirqc.rk4 import Array

_MISSING = {"", "na", "n/a", "#n/a", "#n/d", "nan", "null", "none", "nd", "n/d", "n.d.", "s/d", "s/i", "sd", "si", "x"}
_NUMBER = {
    decimal: re.compile(
        rf"[+-]?(?:(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{group} '][0-9]{{2,3}})*[{group} '][0-9]{{3}})(?:[{decimal}][0-9]*)?"
        rf"|[{decimal}][0-9]+)(?:[eE][+-]?[0-9]{{1,2}})?"
    )
    for decimal, group in (".,", ",.")
}


@dataclass(frozen=True)
class Figures:
    values: Array
    """NaN where the cell is blank or unreadable."""
    unreadable_rows: Indices
    unreadable_texts: list[str]


def is_missing(text: str) -> bool:
    return text.strip("-–—.…? ").lower() in _MISSING or text.lower() in _MISSING


def looks_like_number(text: str) -> bool:
    cleaned = _cleaned(text)
    return any(pattern.fullmatch(cleaned) for pattern in _NUMBER.values())


def holds_numbers(field: Field) -> bool:
    present = [cell for cell in field.sample if not is_missing(cell)]
    return 2 * sum(map(looks_like_number, present)) >= max(len(present), 1)


def parse_figures(column: Column, header: str, options: ReadOptions) -> Figures:
    values = np.full(len(column.labels), np.nan)
    readings: dict[int, tuple[float | None, float | None]] = {}
    for code, label in enumerate(column.labels):
        if label.isdecimal():
            values[code] = float(label)
        elif not is_missing(label):
            cleaned = _cleaned(label)
            readings[code] = _number(cleaned, "."), _number(cleaned, ",")
    marks = {".": _("The point marks decimals"), ",": _("The comma marks decimals")}
    mark = options.given("decimal", marks)
    unsure = [code for code, (point, comma) in readings.items() if None not in (point, comma) and point != comma]
    if unsure and mark is None and (mark := _evident_mark(readings, unsure, values)) is None:
        problem = _(
            "In {column}, {value} could have a decimal mark or a thousands separator.",
            column=excerpt(header),
            value=excerpt(column.labels[unsure[0]]),
        )
        mark = options.ask(problem, "decimal", marks)
    unreadable = np.zeros(len(values), dtype=bool)
    for code, (point, comma) in readings.items():
        value = comma if point is None or (mark == "," and comma is not None) else point
        values[code], unreadable[code] = (np.nan, True) if value is None else (value, False)
    unreadable |= np.abs(values) > limits.MAX_POPULATION
    values[unreadable] = np.nan
    rows = np.flatnonzero(unreadable[column.codes])
    return Figures(values[column.codes], rows, [column.labels[code] for code in column.codes[rows].tolist()])


def _evident_mark(
    readings: dict[int, tuple[float | None, float | None]], unsure: list[int], plain: Array
) -> str | None:
    """The decimal mark of a column with cells such as 1.234, if the column shows it."""
    pairs = [(readings[code][0] or 0, readings[code][1] or 0) for code in unsure]
    grouping = {"." if abs(point) < abs(comma) else "," for point, comma in pairs}
    if len(grouping) > 1:
        return None
    written = grouping.pop()
    side = ".,".index(written)
    as_decimals = sum(reading[side] is not None and reading[1 - side] is None for reading in readings.values())
    if as_decimals:
        return written if as_decimals > 4 * len(unsure) else None
    only_zeros = all(float(pair[side]).is_integer() for pair in pairs)
    if only_zeros and len(unsure) > 1 and np.isnan(plain).all():
        return None
    # People come in whole numbers, so three digits after the mark are thousands.
    return ".,"[1 - side]


def _cleaned(text: str) -> str:
    """Without footnote marks, or what spreadsheets add to keep a cell as text."""
    text = unicodedata.normalize("NFKC", text[:60].rstrip("*†¹²³ ")).replace("−", "-").replace("–", "-")
    return text.replace("’", "'").strip("='\" \u200b\u200e\u200f")


def _number(text: str, decimal: str) -> float | None:
    if not _NUMBER[decimal].fullmatch(text):
        return None
    group = "," if decimal == "." else "."
    return float(text.replace(group, "").replace(" ", "").replace("'", "").replace(decimal, "."))
