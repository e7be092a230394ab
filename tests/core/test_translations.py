from string import Formatter

import pytest

from seirqc.language import formatting, parsing
from seirqc.language.i18n import LANGUAGES, _, best_language, using_language
from seirqc.maintenance import messages


def placeholders(text):
    return {name for _text, name, _spec, _conversion in Formatter().parse(text) if name}


def as_tuple(text):
    return (text,) if isinstance(text, str) else tuple(text)


def test_every_language_has_a_catalogue():
    assert len(messages.catalogue_paths()) == len(LANGUAGES) - 1


@pytest.mark.parametrize("path", messages.catalogue_paths(), ids=lambda path: path.stem)
def test_every_message_is_translated_with_its_placeholders(path):
    catalogue = messages.read(path)
    wanted = [message.id for message in messages.source_messages() if message.id]
    assert [text for text in wanted if text not in catalogue] == [], "run `make messages`"
    for text in wanted:
        assert not catalogue[text].fuzzy, text
        for original, translated in zip(as_tuple(text), as_tuple(catalogue[text].string), strict=True):
            assert translated, original
            assert placeholders(translated) == placeholders(original), original


@pytest.mark.parametrize(
    ("tags", "language"), [(["pt-PT"], "pt-BR"), (["de", "pt", "en"], "pt-BR"), (["de"], "en"), ([], "en")]
)
def test_the_browsers_language_is_matched(tags, language):
    assert best_language(tags) == language


@pytest.mark.parametrize(
    ("tags", "written"),
    [
        (["es-ES"], "1 718,5"),
        (["es-AR", "es-419"], "1 718,5"),
        (["es"], "1 718,5"),
        (["es-ZZ"], "1 718,5"),
        (["es-MX"], "1 718.5"),
        (["es", "en-US", "es-mx"], "1 718.5"),
        (["es-419"], "1 718.5"),
        (["pt-BR", "es-MX"], "1.718,5"),
    ],
)
def test_spanish_numbers_cannot_be_misread_in_any_country(tags, written):
    with using_language(best_language(tags)):
        assert formatting.number(1718.5) == written.replace(" ", "\N{NO-BREAK SPACE}")
        assert parsing.parse_decimal(formatting.number(1718.5)) == 1718.5
        assert _("Date") in ("Fecha", "Data")


def test_spanish_and_becomes_e_before_the_sound_of_i():
    with using_language("es"):
        assert [formatting.listing(["Rt", last]) for last in ("Incubación", "hielo")] == [
            "Rt e Incubación",
            "Rt y hielo",
        ]
