"""How large a table may be, so that a small file cannot cost minutes or gigabytes."""

from seirqc.errors import LimitError
from seirqc.language import formatting
from seirqc.language.i18n import _

MAX_COLUMNS = 10_000
MAX_ROWS = 12_000_000
MAX_PLACES = 100_000
MAX_SHEETS = 200
MAX_LINE_BYTES = 1_000_000


def max_rows(limit: int) -> int:
    return min(max(limit // 20, 100_000), MAX_ROWS)


def max_cells(limit: int) -> int:
    return max(limit // 2, 1_000_000)


def too_large(limit: int) -> LimitError:
    size = formatting.number(limit / 1e6, 3)
    return LimitError(_("The file is too large: the limit is {size} MB, once unpacked.", size=size))


def check_shape(rows: int, columns: int, limit: int) -> None:
    if rows > max_rows(limit) or columns > MAX_COLUMNS or rows * columns > max_cells(limit):
        raise LimitError(
            _(
                "The table is too large: the limits are {rows} rows, {columns} columns and {cells} cells.",
                rows=formatting.whole(max_rows(limit)),
                columns=formatting.whole(MAX_COLUMNS),
                cells=formatting.whole(max_cells(limit)),
            )
        )


def check_places(count: int) -> None:
    if count > MAX_PLACES:
        raise LimitError(_("Too many places: the limit is {limit}.", limit=formatting.whole(MAX_PLACES)))
