"""Tables as files that people open in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

import numpy as np

from seirqc import formatting
from seirqc.i18n import DEFAULT_LANGUAGE, _, current_language
from seirqc.simulation import Run
from seirqc.typed import fold


def daily_csv(run: Run) -> bytes:
    """The daily table, as Excel expects it in the current language."""
    scenario, model = run.scenario, run.scenario.definition
    decimal = formatting.separators()[0]
    header = ["date", *model.columns]
    if current_language() != DEFAULT_LANGUAGE:
        header = [_("Date"), *(f"{_(model.series_by_key[key].label)} ({key})" for key in model.columns)]
    rows = [header]
    for row, values in enumerate(np.column_stack([run.known(key) for key in model.columns]).tolist()):
        numbers = (
            "" if np.isnan(value) else f"{round(value, 4) + 0.0:.4f}".rstrip("0").rstrip(".") for value in values
        )
        rows.append([scenario.date_of(row).isoformat(), *(number.replace(".", decimal) for number in numbers)])
    return csv_bytes(rows)


def csv_bytes(rows: Iterable[Sequence[str]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=";" if formatting.separators()[0] == "," else ",").writerows(rows)
    # Without the byte-order mark, Excel reads UTF-8 as the system's code page.
    return text.getvalue().encode("utf-8-sig")


def file_name(title: str, extension: str) -> str:
    return f"{re.sub(r'[^a-z0-9]+', '-', fold(title))[:60].strip('-') or 'seirqc'}.{extension}"
