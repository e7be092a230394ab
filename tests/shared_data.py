"""Real public data, which lives beside the checkout and is never committed."""

import os
from pathlib import Path

import pytest

from tests.cases import ROOT

DATA = Path(os.environ.get("SEIRQC_DATA", ROOT.parent / "shared" / "data"))
needs_data = pytest.mark.skipif(not DATA.is_dir(), reason=f"The real data are not in {DATA}. Set SEIRQC_DATA.")
