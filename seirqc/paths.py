"""Where the dashboard's files are, in a checkout and in an installed wheel."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_BUNDLED = _PACKAGE / "_site"

SITE = _BUNDLED if _BUNDLED.is_dir() else _PACKAGE.parent
DATA = SITE / "data"
