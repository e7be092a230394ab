"""The real series behind the validation page and the Brazilian presets. They live outside the repository."""

import os
from pathlib import Path

import pandas as pd

from seirqc.documents.observed import Observed
from seirqc.paths import SITE


def folder() -> Path:
    path = Path(os.environ.get("SEIRQC_DATA", SITE.parent / "shared" / "data"))
    if not (path / "series").is_dir():
        raise FileNotFoundError(f"The real data are not in {path}. Set SEIRQC_DATA to the folder that holds series/.")
    return path


def observed(data_folder: Path, file: str, region: str) -> Observed:
    frame = pd.read_csv(data_folder / "series" / f"{file}.csv")
    return Observed.from_frame(frame[frame["region"] == region], region=region)
