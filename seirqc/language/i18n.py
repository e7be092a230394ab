"""The language of the current request, and its gettext catalogue."""

import gettext
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

from babel import Locale, localedata
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from babel.numbers import get_decimal_symbol

from seirqc.paths import DATA

LANGUAGES = {"en": "English", "pt-BR": "Português", "es": "Español"}
DEFAULT_LANGUAGE = "en"
# English uses the British locale for its day-month-year dates.
_LOCALES = {"en": "en_GB", "pt-BR": "pt_BR", "es": "es", "es-419": "es_419"}
VARIANTS = tuple(_LOCALES)
"""The languages, and Spanish as written where the decimal mark is a point."""

_language: ContextVar[str] = ContextVar("language", default=DEFAULT_LANGUAGE)


@contextmanager
def using_language(language: str) -> Iterator[None]:
    token = _language.set(language)
    try:
        yield
    finally:
        _language.reset(token)


def current_language() -> str:
    return _language.get()


def plain_language() -> str:
    """The current language as `LANGUAGES` has it, whatever its variant."""
    return _plain(_language.get())


def current_locale() -> Locale:
    return _locale(_language.get())


def best_language(preferences: list[str]) -> str:
    """The first of a browser's language tags that we speak, in any regional variant."""
    spoken = {tag.split("-")[0]: tag for tag in LANGUAGES}
    wanted = (tag.replace("_", "-").split("-")[0].lower() for tag in preferences)
    language = next((spoken[tag] for tag in wanted if tag in spoken), DEFAULT_LANGUAGE)
    regional = [tag.replace("-", "_") for tag in preferences if re.fullmatch(r"(?i)es[-_]([a-z]{2}|419)", tag)]
    if language == "es" and regional and localedata.exists(regional[0]) and get_decimal_symbol(regional[0]) == ".":
        return "es-419"
    return language


def _(message: str, /, **values: object) -> str:
    """Translate a message and fill in its {placeholders}."""
    translated = _catalogue(_language.get()).gettext(message) if message else ""
    return translated.format(**values) if values else translated


def ngettext(singular: str, plural: str, amount: int, /, **values: object) -> str:
    # Portuguese gettext rules make zero singular, which reads oddly for days and beds.
    return _catalogue(_language.get()).ngettext(singular, plural, amount or 2).format(**values)


def N_(message: str) -> str:
    """Mark a message that is declared now and translated when shown."""
    return message


def _plain(language: str) -> str:
    return language.removesuffix("-419")


@cache
def _locale(language: str) -> Locale:
    return Locale.parse(_LOCALES[language])


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    if language == DEFAULT_LANGUAGE:
        return gettext.NullTranslations()
    if language != _plain(language):
        return _catalogue(_plain(language))
    compiled = io.BytesIO()
    # Compiled in memory, so the .po file is the only copy and cannot go stale.
    with (DATA / "locales" / f"{_LOCALES[language]}.po").open("rb") as source:
        write_mo(compiled, read_po(source))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)
