"""Which column holds each quantity, judged by its header and then by its values."""

import re
from collections import defaultdict
from itertools import groupby

import numpy as np

from seirqc.documents.observed import CUMULATIVE, OCCUPANCY, QUANTITIES
from seirqc.engine.arrays import Array
from seirqc.errors import excerpt
from seirqc.language.i18n import _
from seirqc.reading.figures import NumericColumn, holds_numbers, is_missing, parse_figures
from seirqc.reading.meanings import HOSPITALISED, OCCUPIED, meaning, names_plain_values
from seirqc.reading.options import ROLES, Counting, Question, ReadOptions
from seirqc.reading.table import Indices, SourceTable, quoted
from seirqc.reading.trends import Trend, counting
from seirqc.reading.words import plain_name, signals, words

_NEVER_FALLING_REPORTS = 55
_SUSPECT_RISES = 14
_FEWEST_BEDS = 5
_MOST_COMPARED = 6
_FULL_ENOUGH = 0.7


def chosen_headers(table: SourceTable, options: ReadOptions) -> dict[str, str]:
    """The user's mapping, in the table's own spelling."""
    chosen = {}
    for role, wanted in options.columns.items():
        alike = [header for header in table.fields if plain_name(header) == plain_name(wanted)]
        if wanted and wanted not in table.fields and len(alike) != 1:
            problem = _("The table has no column called {column}.", column=excerpt(wanted))
            raise Question(problem, f"columns.{role}", table.choices())
        chosen[role] = wanted if not wanted or wanted in table.fields else alike[0]
    return chosen


def _year_in(header: str) -> str:
    """An estimate with no year is the current one."""
    return max(re.findall(r"(?:19|20)\d\d", header), default="9999")


class Mapping:
    """The figures of each role, for rows in order of strand and then day."""

    def __init__(
        self,
        table: SourceTable,
        strands: Indices,
        days: Indices,
        fixed: dict[str, str],
        options: ReadOptions,
        totals: SourceTable,
    ):
        self._totals = totals
        self._table, self._strands, self._days, self._fixed, self._options = table, strands, days, fixed, options
        self.headers: dict[str, str] = {}
        self.figures: dict[str, NumericColumn] = {}
        self.counts: dict[str, Counting] = {}
        self.explanations: dict[str, str] = {}
        self._candidates: dict[str, list[str]] = defaultdict(list)
        for header in table.fields:
            if header not in fixed.values() and (role := meaning(header).role) and self._is_plausible(header):
                self._candidates[role].append(header)
            elif header not in fixed.values() and role and role not in fixed:
                self._leave_out(role, [header])

        for role in ("population", *QUANTITIES):
            self._assign(role)
        for quantity in CUMULATIVE:
            if quantity in self.figures:
                self.counts[quantity] = options.counts.get(quantity) or self._counting(quantity)
                self._prefer_running_total(quantity)
        for unit in OCCUPANCY:
            self._check_occupancy(unit)
            self._find_capacity(unit)
        self._derive_ward()
        if not self.figures.keys() - {"population"}:
            problem = _(
                "No column of cases, deaths or patients was found. Choose the one with confirmed cases. "
                "A list of individual patients must first be counted by date."
            )
            raise Question(" ".join([problem, *self.explanations.values()]), "columns.confirmed", table.choices())

    def _is_plausible(self, header: str) -> bool:
        field = self._table.fields[header]
        if not holds_numbers(field) and not all(map(is_missing, field.sample)):
            return False
        if {"case", "caso"} & set(words(header)) and any("group" in signals(other) for other in self._table.fields):
            return False  # The serial number in a list of patients.
        # A weekly figure on every day's row is a rolling sum, which must not be added up.
        weekly = meaning(header).signals & {"week", "weekly"}
        return not (weekly and (np.diff(self._days[~np.isnan(self._parse(header).values)]) == 1).sum() > 1)

    def _parse(self, header: str) -> NumericColumn:
        large = header == self._fixed.get("population") or meaning(header).role == "population"
        return parse_figures(self._table.column(header), header, self._options, large=large)

    def _trend(self, role: str) -> Trend:
        return Trend.of(self.figures[role].values, self._strands, self._days)

    def _assign(self, role: str) -> None:
        if role not in self._fixed:
            self._choose(role)
        elif header := self._fixed[role]:
            self.headers[role], self.figures[role] = header, self._parse(header)
            if np.isnan(self.figures[role].values).all():
                problem = _("{column} holds no numbers. Choose another column.", column=excerpt(header))
                raise Question(problem, f"columns.{role}", self._table.choices())

    def _choose(self, role: str) -> None:
        ranked = sorted(self._candidates[role], key=lambda header: meaning(header).rank)
        for _rank, equals in groupby(ranked, key=lambda header: meaning(header).rank):
            parsed = self._fullest(list(equals), ranked)
            if not parsed:
                continue
            if role == "population" and len({meaning(each).signals for each in parsed}) == 1:
                latest = max(map(_year_in, parsed))
                parsed = {each: figures for each, figures in parsed.items() if _year_in(each) == latest}
            (header, figures), *rivals = parsed.items()
            doubtful = meaning(header).doubtful
            differ = any(not np.array_equal(other.values, figures.values, equal_nan=True) for _key, other in rivals)
            if (doubtful and role not in (*CUMULATIVE, "population")) or (differ and role == "population"):
                self._leave_out(role, list(parsed))
            elif differ or (role == "confirmed" and self._misses_places(header, figures, ranked)):
                asked = "ward" if role == HOSPITALISED else role
                choices = {each: each for each in ranked}
                problem = _(
                    "Several columns could be “{role}”: {columns}. Choose one.",
                    role=_(ROLES[asked]),
                    columns=quoted(choices),
                )
                raise Question(problem, f"columns.{asked}", choices | {"": _("None of these")})
            else:
                self.headers[role], self.figures[role] = header, figures
                self.explanations.pop(role, None)
                if doubtful:
                    self._ask_to_check(role)
            return

    def _fullest(self, equals: list[str], candidates: list[str]) -> dict[str, NumericColumn]:
        """Those of `equals` that are not far emptier than another column that would do."""
        parsed = {header: self._parse(header) for header in equals[:_MOST_COMPARED]}
        most = max(figures.count for figures in parsed.values())
        if most < _FULL_ENOUGH * len(self._days):
            usable = [each for each in candidates if not meaning(each).doubtful and not meaning(each).says_daily]
            most = max([most, *(self._parse(each).count for each in usable[:_MOST_COMPARED] if each not in parsed)])
        return {header: figures for header, figures in parsed.items() if figures.count > _FULL_ENOUGH * most}

    def _misses_places(self, header: str, figures: NumericColumn, candidates: list[str]) -> bool:
        """Whether a place has nothing in this column, but has cases in another that would do."""
        others = [each for each in candidates if each != header and not meaning(each).doubtful]
        others = [each for each in others if not meaning(each).says_daily and "cases" in signals(each)]
        if not others:
            return False
        empty = np.bincount(self._strands, figures.values > 0)[self._strands] == 0
        return bool(empty.any()) and any(
            (self._parse(each).values[empty] > 0).any() for each in others[:_MOST_COMPARED]
        )

    def _ask_to_check(self, role: str) -> None:
        self.explanations[role] = _(
            "{column} was taken as “{role}”. Check that it is.", column=excerpt(self.headers[role]), role=_(ROLES[role])
        )

    def _leave_out(self, role: str, headers: list[str]) -> None:
        self.headers.pop(role, None)
        self.figures.pop(role, None)
        role = "ward" if role == HOSPITALISED else role
        self.explanations[role] = _(
            "Left out, as it may not mean “{role}”: {columns}. If it does, correct the mapping.",
            role=_(ROLES[role]),
            columns=quoted(headers),
        )

    def _counting(self, quantity: str) -> Counting:
        header, trend = self.headers[quantity], self._trend(quantity)
        said = meaning(header)
        found = counting(quantity, header, trend, self.counts.get("confirmed"), self._is_summed(quantity))
        if found == "daily" and trend.looks_cumulative and self._would_exceed_cases(quantity):
            found = "cumulative"
        unproven = trend.rises < 14 and not trend.all_zero and not said.signals & {"total", "cumulative"}
        if found == "cumulative" and (said.says_daily or unproven):
            note = _("{column} was taken as running totals, going by its values.", column=excerpt(header))
            self.explanations[quantity] = f"{self.explanations.get(quantity, '')} {note}".strip()
        return found

    def _is_summed(self, quantity: str) -> bool:
        if not len(self._totals.row_numbers):
            return False
        values = self.figures[quantity].values
        written = {re.sub(r"[.,]0$|\D", "", label) for label in self._totals.column(self.headers[quantity]).labels}
        return bool(np.nansum(values) > np.nanmax(values)) and f"{np.nansum(values):.0f}" in written

    def _prefer_running_total(self, quantity: str) -> None:
        """A bare "Total" that grows by the new counts also has what came before the first row."""
        if self.counts[quantity] != "daily" or quantity in self._fixed or quantity in self._options.counts:
            return
        new = self.figures[quantity].values[1:]
        telling = (np.diff(self._strands) == 0) & (new > 0)
        bare = [each for each in self._table.fields if names_plain_values(each) and each not in self.headers.values()]
        for header in [each for each in bare if signals(each) & {"total", "cumulative"}][:_MOST_COMPARED]:
            totals = self._parse(header)
            if (np.diff(totals.values) == new)[telling].sum() > max(0.8 * telling.sum(), 1):
                self.headers[quantity], self.figures[quantity], self.counts[quantity] = header, totals, "cumulative"
                self._ask_to_check(quantity)
                return

    def _would_exceed_cases(self, quantity: str) -> bool:
        """Whether adding the column up gives more deaths or recoveries than there have been cases."""
        if quantity == "confirmed" or self.counts.get("confirmed") != "cumulative":
            return False
        values, cases = self.figures[quantity].values, self.figures["confirmed"].values
        most_cases = np.zeros(self._strands.max() + 1)
        np.fmax.at(most_cases, self._strands, cases)
        added = np.bincount(self._strands, np.nan_to_num(values))
        return bool(added.sum() > 1.2 * most_cases[added > 0].sum())

    def _check_occupancy(self, role: str) -> None:
        """A header such as "ICU" is also put over percentages, admissions and running totals of admissions."""
        if role not in self.figures or role in self._fixed or self.headers[role] == role:
            return
        header, values = self.headers[role], self.figures[role].values
        said, trend = meaning(header).signals, self._trend(role)
        fractional = (values[~np.isnan(values)] % 1 != 0).mean() > 0.2
        percentage = "occupancy" in said and not said & {"patients", "daily"} and np.nanmax(values) <= 100
        rising = trend.looks_cumulative and trend.rises >= _SUSPECT_RISES
        strands = max(trend.moving_strands, 1)
        long = (
            trend.rises >= _SUSPECT_RISES * strands and trend.rises + trend.plateaus >= _NEVER_FALLING_REPORTS * strands
        )
        so_far = rising and (long or self._outlasts_patients(role, trend))
        capacity = trend.looks_fixed and np.nanmedian(values) >= _FEWEST_BEDS
        # As in num_casos, num_hosp: worded like the daily cases beside it, it counts events too.
        cases = meaning(self.headers.get("confirmed", ""))
        like_cases = (
            self.counts.get("confirmed") == "daily" and not cases.says_daily and "value" in said & cases.signals
        )
        # "Internados" and "patients" are also written over everyone admitted so far.
        in_use = said & (OCCUPIED - {"patients"} if "total" in said else OCCUPIED)
        if fractional or percentage or (so_far and not in_use) or (not said & OCCUPIED and (like_cases or capacity)):
            self._leave_out(role, [header])
            if so_far and role == HOSPITALISED:
                self._doubt_icu()
        elif rising and not in_use:
            self.explanations[role] = _(
                "{column} hardly ever falls. Check that it counts beds in use, not admissions so far.",
                column=excerpt(header),
            )

    def _outlasts_patients(self, role: str, trend: Trend) -> bool:
        """Whether a rising column goes on while the ICU empties, or passes the number still ill."""
        if role == HOSPITALISED and "icu" in self.figures and not trend.falls and self._trend("icu").steep_falls > 1:
            return True
        if self.counts.get("confirmed") != "cumulative":
            return False
        ended = [self.figures[each].values for each in ("deaths", "recovered") if self.counts.get(each) == "cumulative"]
        ill = self.figures["confirmed"].values - sum(map(np.nan_to_num, ended))
        values = self.figures[role].values
        return bool((values > ill).sum() > 0.2 * (values > 0).sum())

    def _doubt_icu(self) -> None:
        """Beside admissions so far, an ICU column that never falls is counted the same way."""
        if "icu" in self.figures and "icu" not in self._fixed and self._trend("icu").looks_cumulative:
            self._leave_out("icu", [self.headers["icu"]])

    def _find_capacity(self, unit: str) -> None:
        """Beside a column of patients, a larger "total" for the same unit is its beds."""
        role = f"{unit}_beds"
        if unit not in self.figures or role in self.figures or role in self._fixed:
            return
        totals = [
            header
            for header in self._candidates[unit]
            if "total" in (said := meaning(header)).signals and not said.signals & OCCUPIED and not said.doubtful
        ]
        if len(totals) == 1 and meaning(self.headers[unit]).signals & OCCUPIED:
            beds = self._parse(totals[0])
            if (beds.values > self.figures[unit].values).sum() > 0.8 * self.figures[unit].count:
                self.headers[role], self.figures[role] = totals[0], beds
                self._ask_to_check(role)

    def _derive_ward(self) -> None:
        if "ward" not in self.figures and "ward" not in self._fixed:
            self._choose(HOSPITALISED)
            self._check_occupancy(HOSPITALISED)
            if HOSPITALISED not in self.figures:
                return
            self.headers["ward"], self.figures["ward"] = self.headers.pop(HOSPITALISED), self.figures.pop(HOSPITALISED)
        header = self.headers.get("ward", "")
        choices = {"with_icu": _("It includes ICU patients"), "without_icu": _("It leaves out ICU patients")}
        answer = self._options.given("hospitalised", choices)
        if not header or answer == "without_icu" or (answer is None and meaning(header).role != HOSPITALISED):
            return
        if "icu" not in self.figures:
            if "ward" not in self._fixed:
                self._leave_out("ward", [header])
            return
        total = self.figures["ward"]
        ward = total.values - self._on_same_day(self.figures["icu"])
        if np.isnan(ward).all():
            self._leave_out("ward", [header])
            return
        if (ward < 0).sum() > 0.02 * (~np.isnan(ward)).sum():
            problem = _("It is not clear whether {column} includes ICU patients.", column=excerpt(header))
            self._options.ask(problem, "hospitalised", choices)
        self.figures["ward"] = NumericColumn(
            np.where(ward < 0, np.nan, ward), total.unreadable_rows, total.unreadable_texts
        )
        derived = _(
            "Ward patients are {total} minus {icu}, as hospital totals usually include the ICU.",
            total=excerpt(header),
            icu=excerpt(self.headers["icu"]),
        )
        self.explanations["ward"] = f"{derived} {self.explanations.pop(HOSPITALISED, '')}".strip()

    def _on_same_day(self, figures: NumericColumn) -> Array:
        """In a tidy table, the figure for a row's place and day is on a neighbouring row."""
        starts = (np.diff(self._strands, prepend=-1) != 0) | (np.diff(self._days, prepend=-1) != 0)
        by_day = np.fmax.reduceat(figures.values, np.flatnonzero(starts))
        return np.where(np.isnan(figures.values), by_day[np.cumsum(starts) - 1], figures.values)
