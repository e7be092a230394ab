"""What a header says that its column holds."""

import re
from dataclasses import dataclass

from seirqc.reading.words import NUMBER, UNKNOWN, plain_name, signals, words

HOSPITALISED = "hospitalised"
"""Patients in hospital, which usually includes those in the ICU."""

PLACE_LEVELS = ("country", "region", "state", "province", "health", "city", "district", "place")
_TIME = {"date", "day", "month", "year", "week"}
_CASES = {"cases", "confirmed", "positive", "positivi"}
_HOSPITAL = {"icu", "ward", "hospital"}
OCCUPIED = {"patients", "occupied", "occupancy", "current"}
# Deaths so many days after a positive test: a definition of the count, not a rolling sum.
_DEATH_WINDOW = re.compile(r"^\D*deaths (within )?(28|60) days\D*$")
_TOTAL = re.compile(
    r"(grand |sub ?)?total(s|e|es)?( .*)?|soma|geral|all( ages)?|tod[oa]s|tutti|both( sexes)?|ambos( sexos)?|overall"
    r"|na[ctz]ional(e|wide)?|nationwide|statewide"
)


@dataclass(frozen=True)
class Meaning:
    role: str
    signals: frozenset[str]

    @property
    def doubtful(self) -> bool:
        """Some word is not understood, and might narrow what is counted."""
        return UNKNOWN in self.signals

    @property
    def says_daily(self) -> bool:
        per_period = self.signals & {"day", "week"} and not self.signals & {"total", "date"}
        return "cumulative" not in self.signals and bool(self.signals & {"new", "daily", "weekly"} or per_period)

    @property
    def rank(self) -> tuple[bool, ...]:
        """Lower is better, among columns with the same role."""
        has = self.signals.__contains__
        if self.role in ("confirmed", "deaths", "recovered"):
            vague = self.role == "confirmed" and not (has("confirmed") or has("cases"))
            unconfirmed = self.role == "confirmed" and not has("confirmed")
            # Beside a plain "confirmados", the n of "n_confirmados" is "não".
            wording = not has("cumulative"), unconfirmed, not has("total"), has("value")
            return self.doubtful, vague, self.says_daily, *wording
        return self.doubtful, not self.signals & OCCUPIED, not has("capacity"), not has("total")


def meaning(header: str) -> Meaning:
    found = signals(header)
    if {"deaths", "cumulative"} <= found and _DEATH_WINDOW.search(" ".join(words(header))):
        found = found - {NUMBER} | {UNKNOWN}
    is_date_of_event = "date" in signals("".join(words(header)[:1]))
    return Meaning("" if is_date_of_event else _role(found), frozenset(found))


def quantity_named_in(title: str) -> str | None:
    """The count that a file's name or a title speaks of: None if it speaks of nothing, and "" if it is unclear."""
    found = signals(title) - {NUMBER, "code", "date", "type", "group"}
    named = [group for group in (_CASES, {"deaths"}, {"recovered"}, _HOSPITAL, {"other"}) if found & group]
    role = _role(found) if len(named) == 1 else ""
    return role if role in ("confirmed", "deaths", "recovered") else "" if named else None


def place_level(header: str) -> int | None:
    """The position in `PLACE_LEVELS`, if the header is that of places' names or codes."""
    found = signals(header)
    if _role(found) or found & {"continent", "type", "other", "group", "population", *_TIME, *_CASES}:
        return None
    if "health" in found and not found & {"city", "state"}:
        return PLACE_LEVELS.index("health")
    levels = [level for level, word in enumerate(PLACE_LEVELS) if word in found]
    if levels:
        return levels[0]
    generic = found & {"name", "code"} and found <= {"name", "code", "filler", NUMBER}
    return PLACE_LEVELS.index("place") if generic else None


def names_time(header: str) -> bool:
    found = signals(header)
    return bool(found & _TIME) and not meaning(header).role


def names_plain_values(header: str) -> bool:
    """Whether it is a header such as "value" or "weekly count", which leaves the quantity unsaid."""
    return signals(header) <= {"value", "total", "cumulative", "daily", "weekly", "new", "filler"}


def is_recognised(header: str) -> bool:
    return bool(meaning(header).role) or names_time(header) or place_level(header) is not None


def is_total(label: str) -> bool:
    return bool(_TOTAL.fullmatch(plain_name(label)))


def _role(found: set[str]) -> str:
    if found & {"other", "code", "group", "type", NUMBER} or ("estimated" in found and "population" not in found):
        return ""
    if "clinical" in found:
        # A clinical bed is in a ward, but a clinical case is one diagnosed without a test.
        return _hospital_role(found | {"ward"}) if found & {"beds", "patients", "hospital"} else ""
    if found & _HOSPITAL or ("beds" in found and found & OCCUPIED):
        return _hospital_role(found)
    if found & {"admissions", "symptoms", "not", "current", "beds"}:
        return ""
    if "population" in found:
        return "" if found & {"deaths", "recovered", "per", *_CASES} else "population"
    if "date" in found and not found & {"total", "cumulative", "new", "daily", "per", "filler"}:
        return ""
    outcomes = found & {"deaths", "recovered"}
    if outcomes:
        return "" if len(outcomes) > 1 or {"per", "cases"} <= found else outcomes.pop()
    # In Italian bulletins, "positivi" are the active cases unless they are new.
    is_cases = found & (_CASES - {"positivi"}) or ("positivi" in found and "new" in found)
    return "confirmed" if is_cases and "discharged" not in found else ""


def _hospital_role(found: set[str]) -> str:
    flows = {"admissions", "weekly", "new", "cumulative", "deaths", "recovered", "discharged"}
    if found & {*flows, "free", "population", "date"} or ("daily" in found and not found & OCCUPIED):
        return ""
    if "not" in found:
        unit = "ward" if "icu" in found else ""
    elif "icu" in found:
        unit = HOSPITALISED if "ward" in found else "icu"
    else:
        unit = "ward" if found & {"ward", "symptoms"} else HOSPITALISED
    if "capacity" in found or ("beds" in found and not found & (OCCUPIED - {"current"})):
        return f"{unit}_beds" if unit in ("ward", "icu") else ""
    return unit
