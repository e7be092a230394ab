"""Imported only by the process from which fits and uploads are forked: see callbacks/server/side_process.py.

It steps back before the imports, which take seconds, so that not even they hold up anyone's sliders.
"""

import importlib
import os
import sys

from seirqc.paths import SITE

# Any lower, and on a busy machine a fit would starve.
os.nice(10)

sys.path.insert(0, str(SITE))
for module in ("callbacks", "seirqc.reading", "seirqc.forecasting"):
    importlib.import_module(module)
