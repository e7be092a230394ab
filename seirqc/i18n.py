"""The language of the current request, and its gettext catalogue."""

import gettext
import io
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

from babel import Locale
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po

from seirqc.paths import DATA

LANGUAGES = {"en": "English", "pt-BR": "Português", "es": "Español"}
DEFAULT_LANGUAGE = "en"
# English uses the British locale for its day-month-year dates.
_LOCALES = {"en": "en_GB", "pt-BR": "pt_BR", "es": "es"}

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


def current_locale() -> Locale:
    return _locale(_language.get())


def best_language(preferences: list[str]) -> str:
    """The first of a browser's language tags that we speak, in any regional variant."""
    spoken = {tag.split("-")[0]: tag for tag in LANGUAGES}
    wanted = (tag.replace("_", "-").split("-")[0].lower() for tag in preferences)
    return next((spoken[tag] for tag in wanted if tag in spoken), DEFAULT_LANGUAGE)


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


@cache
def _locale(language: str) -> Locale:
    return Locale.parse(_LOCALES[language])


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    if language == DEFAULT_LANGUAGE:
        return gettext.NullTranslations()
    compiled = io.BytesIO()
    # Compiled in memory, so the .po file is the only copy and cannot go stale.
    with (DATA / "locales" / f"{_LOCALES[language]}.po").open("rb") as source:
        write_mo(compiled, read_po(source))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)
