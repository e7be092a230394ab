"""Brings the gettext catalogues in line with the messages in the source: `make messages`."""

from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

from seirqc import presets
from seirqc.paths import DATA, SITE

_KEYWORDS = {"_": None, "N_": None, "ngettext": (1, 2)}


def source_messages() -> Catalog:
    template = Catalog(project="seirqc", fuzzy=False)
    for folder in ("seirqc", "layouts", "callbacks"):
        for path, line, message, _comments, _context in extract_from_dir(SITE / folder, keywords=_KEYWORDS):
            template.add(message, locations=[(f"{folder}/{path}", line)])
    for name in sorted(presets.stock_names()):
        template.add(name)
    return template


def catalogue_paths() -> list[Path]:
    return sorted((DATA / "locales").glob("*.po"))


def read(path: Path) -> Catalog:
    with path.open("rb") as file:
        return read_po(file)


def write(path: Path, catalogue: Catalog) -> None:
    for message in catalogue:
        # "50% a" looks like a printf field, which none of our messages has.
        message.flags.discard("python-format")
    with path.open("wb") as file:
        write_po(file, catalogue, width=110, ignore_obsolete=True, include_lineno=False, sort_by_file=True)


if __name__ == "__main__":
    for catalogue_path in catalogue_paths():
        updated = read(catalogue_path)
        updated.update(source_messages(), no_fuzzy_matching=True, update_creation_date=False)
        write(catalogue_path, updated)
