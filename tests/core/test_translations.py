from string import Formatter

import pytest

from seirqc.i18n import LANGUAGES, best_language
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
