"""Dating rows by a column of numbered weeks."""

import re
from datetime import date, timedelta

import numpy as np

from seirqc import limits
from seirqc.errors import InputError, excerpt
from seirqc.language.i18n import _
from seirqc.language.parsing import fold
from seirqc.reading.dates import first_year, is_week
from seirqc.reading.meanings import meaning
from seirqc.reading.options import ReadOptions
from seirqc.reading.table import Column, SourceTable, joined
from seirqc.reading.words import signals, words

_WEEK = r"(?:se|sem|semana|settimana|week|w|s)?[ .]*(?P<week>\d\d?)(?:\.0|[aoªº°])?"
_YEAR = r"(?P<year>(?:19|20)\d\d)"
_SPELLINGS = [re.compile(each) for each in (_WEEK, rf"{_YEAR}[-/_ ]*{_WEEK}", rf"{_WEEK}(?:[-/_ ]+| de ){_YEAR}")]
_HALF_YEAR = 26


def holds_weeks(table: SourceTable, header: str) -> bool:
    # "SE" is also a state, so it means a week only here, where dates are being looked for.
    named = words(header) == ("se",) or signals(header) & {"week", "day"} == {"week"}
    return named and not meaning(header).role and table.fields[header].mostly(_numbers)


def week_ends(table: SourceTable, header: str, options: ReadOptions) -> tuple[Column, str]:
    """The last day of each row's week, and a note on the calendar used. Other cells keep their text."""
    column = table.column(header)
    epidemiological = _is_epidemiological(header) and not any(re.search(r"\d-?[wW]\d", each) for each in column.labels)
    years = [each for each in table.fields if each != header and {"year"} <= signals(each) <= {"year", "week"}]
    if years and not any(found[0] for found in map(_numbers, column.labels) if found):
        column = joined([table.column(years[0]), column], "/")
    numbered = {code: found for code, label in enumerate(column.labels) if (found := _numbers(label))}
    if any(year for year, _week in numbered.values()):
        numbered = {code: found for code, found in numbered.items() if found[0]}
    elif numbered:
        weeks = [week for _year, week in numbered.values()]
        steps = np.diff(weeks, prepend=weeks[0])
        turns = np.cumsum((steps < -_HALF_YEAR).astype(int) - (steps > _HALF_YEAR))
        in_years = (first_year(options) + turns - turns.min()).tolist()
        numbered = dict(zip(numbered, zip(in_years, weeks, strict=True), strict=True))
    labels = list(column.labels)
    for code, (year, week) in numbered.items():
        # A week that the year lacks is written so that it is reported as a mistyped date.
        labels[code] = _last_day(year, week, epidemiological) or f"{year}/W{week}"
    note = (
        _("Each week is dated by its Saturday, as epidemiological weeks end.")
        if epidemiological
        else _("Each week is dated by its Sunday, as ISO weeks end.")
    )
    return Column(column.codes, labels), note


def check_not_months(column: Column, header: str) -> None:
    weeks = [label for label in column.labels if is_week(label)]
    if weeks and all(label[5:].isdigit() and label[4] == "-" and int(label[5:]) <= 12 for label in weeks):
        raise InputError(
            _(
                "In {column}, {value} could be a month or a week. Write the date of its last day instead.",
                column=excerpt(header),
                value=excerpt(weeks[0]),
            )
        )


def _is_epidemiological(header: str) -> bool:
    """Weeks from Sunday to Saturday, as the Americas count them. Italy's are ISO weeks under the same name."""
    return "settimana" not in words(header) and any(word == "se" or word.startswith("epi") for word in words(header))


def _numbers(text: str) -> tuple[int, int] | None:
    """The year, or 0 if there is none, and the week."""
    for spelling in _SPELLINGS:
        if found := spelling.fullmatch(fold(text[:40])):
            return int(found.groupdict().get("year", 0)), int(found["week"])
    return None


def _last_day(year: int, week: int, epidemiological: bool) -> str:
    if not limits.FIRST_YEAR <= year <= limits.LAST_YEAR:
        return ""
    # In both calendars, the first week is the one with 4 January, and a week belongs to its middle day's year.
    fourth = date(year, 1, 4)
    last = fourth + timedelta(days=(6 - epidemiological - fourth.weekday()) % 7, weeks=week - 1)
    return last.isoformat() if (last - timedelta(days=3)).year == year else ""
