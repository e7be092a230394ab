"""Reshaping wide and tidy tables into one row for each place and date, and one column for each quantity."""

from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from seirqc.documents.observed import QUANTITIES
from seirqc.errors import excerpt
from seirqc.language.i18n import _
from seirqc.reading import bounds
from seirqc.reading.beds import icu_by_title, lacks_unit
from seirqc.reading.dates import is_week, looks_like_date
from seirqc.reading.figures import holds_numbers
from seirqc.reading.meanings import (
    PLACE_LEVELS,
    meaning,
    names_plain_values,
    names_time,
    place_level,
    quantity_named_in,
)
from seirqc.reading.options import ROLES, ReadOptions
from seirqc.reading.table import Column, LazyColumn, SourceTable, sample_of
from seirqc.reading.words import RANGE, plain_name, signals

_MAX_VARIABLES = 200


@dataclass(frozen=True)
class Shape:
    table: SourceTable
    implied: dict[str, str]
    """The headers that the layout itself assigns to roles."""
    notes: dict[str, str]


def reshaped(table: SourceTable, options: ReadOptions, limit: int) -> Shape:
    # A repeated header carries its position.
    dates = {header: text for header in table.fields if _heads_a_day(text := header.split(" [#")[0])}
    if len(dates) > 1:
        long, date, values = _stacked(table, dates, limit)
        note = {"date": _("The dates run across the top of the table.")}
        if tidy := _spread(long, [values], {date}, named_by_header=False):
            return Shape(tidy, {"date": date}, note)
        return _holding(Shape(long, {"date": date}, note), values, options)
    numeric = [header for header, field in table.fields.items() if holds_numbers(field) and not names_time(header)]
    counts = [header for header in numeric if meaning(header).role not in ("", "population")]
    plain = [header for header in numeric if names_plain_values(header) and signals(header)]
    beds = list(filter(lacks_unit, numeric))
    only_beds = beds and set(counts) <= set(beds)
    if only_beds and (tidy := _spread(table, beds + plain, set(), named_by_header=True, needs={"icu", "ward"})):
        return Shape(tidy, {}, {})
    implied, title = icu_by_title(table, numeric)
    if implied and not {*implied.values()} & {
        header for role, header in options.columns.items() if role not in implied
    }:
        return Shape(table, implied, {"icu": _taken_from(title)})
    only_cases = all(meaning(header).role == "confirmed" for header in counts)
    if only_cases and (tidy := _spread(table, plain + counts, set(), named_by_header=True)):
        return Shape(tidy, {}, {})
    unnamed = [
        header
        for header in numeric
        if signals(header) and not signals(header) & {"other", "code", "population", "group", "admissions"}
    ]
    chosen = {header for role, header in options.columns.items() if role in QUANTITIES}
    # In a transposed table, "Region" is left above the dates.
    has_places = any(
        place_level(header) is not None and header not in numeric and not field.mostly(looks_like_date)
        for header, field in table.fields.items()
    )
    has_groups = any("group" in signals(header) for header in table.fields)
    if counts or chosen & table.fields.keys():
        return Shape(table, {}, {})
    told = "holds" in options.answers or bool(_named_quantity(table)[0])
    if len(unnamed) == 1 and told and (plain or "holds" in options.answers):
        return _holding(Shape(table, {}, {}), unnamed[0], options)
    if not has_places and not has_groups and len(unnamed) > (1 if told or any(chosen) else 2):
        long, region, values = _stacked(table, {header: header for header in unnamed}, limit)
        note = {"region": _("Each column of the table is a region.")}
        return _holding(Shape(long, {"region": region}, note), values, options)
    return Shape(table, {}, {})


def _heads_a_day(header: str) -> bool:
    return looks_like_date(header) or is_week(header)


def _stacked(table: SourceTable, labels: dict[str, str], limit: int) -> tuple[SourceTable, str, str]:
    """The columns in `labels` one under another, with the headers of the new label and value columns."""
    height, headers = len(table.row_numbers), list(labels)
    bounds.check_shape(height * len(headers), 1, limit)

    def values() -> Column:
        index: dict[str, int] = {}
        codes = [
            np.array([index.setdefault(label, len(index)) for label in column.labels], dtype=np.intp)[column.codes]
            for column in map(table.column, headers)
        ]
        return Column(np.concatenate(codes), list(index))

    others = replace(table, fields={key: field for key, field in table.fields.items() if key not in labels})
    long = others.take(np.tile(np.arange(height), len(headers)))
    label_header, value_header, texts = (
        headers[0],
        f"{headers[0][:100]}{RANGE}{headers[-1][:100]}",
        list(labels.values()),
    )
    added = {
        label_header: LazyColumn(lambda: Column(np.repeat(np.arange(len(headers)), height), texts), sample_of(texts)),
        value_header: LazyColumn(
            values, sample_of([cell for header in headers for cell in table.fields[header].sample])
        ),
    }
    return replace(long, fields=long.fields | added), label_header, value_header


def _spread(
    table: SourceTable, values: list[str], taken: set[str], *, named_by_header: bool, needs: set[str] | None = None
) -> SourceTable | None:
    """A column for each variable, if some column names the variable in each row, and one has a role in `needs`."""
    for header, field in table.fields.items():
        if not values or header in taken or holds_numbers(field) or field.mostly(looks_like_date):
            continue
        if place_level(header) is not None and signals(header) & set(PLACE_LEVELS):
            continue
        variables = field.load()
        if len(variables.labels) > 5 * _MAX_VARIABLES or variables.where(bool).mean() < 0.7:
            continue
        variables = variables.merged(lambda label: plain_name(label.replace("%", "percent")))
        meanings = [meaning(label) for label in variables.labels]
        roles = {each.role for each in meanings if each.role and not each.doubtful}
        if len(meanings) > _MAX_VARIABLES or not roles & (needs or roles):
            continue
        fields = {key: each for key, each in table.fields.items() if key != header and key not in values}
        for value_header in values[:10]:
            source = LazyColumn(cache(table.fields[value_header].load), table.fields[value_header].sample)
            says_more = named_by_header and (len(values) > 1 or signals(value_header) - {"value", "filler"})
            for code, label in enumerate(variables.labels):
                name = f"{label[:200]} {value_header[:200]}" if says_more else label[:300]
                if label:
                    fields[name] = LazyColumn(partial(_rows_of, source, variables, code), source.sample)
        return replace(table, fields=fields, variables=variables.codes)
    return None


def _rows_of(source: LazyColumn, variables: Column, code: int) -> Column:
    values = source.load()
    codes = np.where(variables.codes == code, values.codes, len(values.labels))
    return Column(codes, [*values.labels, ""]).take(np.arange(len(codes)))


def _named_quantity(table: SourceTable) -> tuple[str, str]:
    named = {quantity_named_in(title): title for title in table.titles}
    named.pop(None, None)
    quantity, title = next(iter(named.items()), ("", ""))
    return (quantity or "", title) if len(named) == 1 else ("", "")


def _taken_from(title: str) -> str:
    return _("What the figures count was taken from the name {name}.", name=excerpt(title))


def _holding(shape: Shape, values: str, options: ReadOptions) -> Shape:
    """With the role of a column of figures whose header does not say what they count."""
    if values in options.columns.values():
        return shape
    choices: dict[str, str] = {quantity: _(ROLES[quantity]) for quantity in QUANTITIES}
    quantity, title = _named_quantity(shape.table)
    notes = shape.notes
    if "holds" in options.answers or not quantity:
        quantity = options.ask(_("The table does not say what its figures count."), "holds", choices)
    else:
        notes = notes | {quantity: _taken_from(title)}
    return Shape(shape.table, shape.implied | {quantity: values}, notes)
