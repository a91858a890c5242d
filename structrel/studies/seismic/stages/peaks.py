"""The peaks by storey and by member that each analysis job leaves beside its table."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from structrel.studies.seismic.stages.suites import by


class Peaks:
    """Reads one record's file at a time, so memory does not grow with the suite."""

    def __init__(self, parts: Sequence[tuple[Mapping[str, Any], str]], files: Sequence[Path]):
        names = [(labels.get("building"), labels.get("record")) for labels, _ in parts]
        self._files = dict(zip(names, files, strict=False))  # outside analyses have no files

    def of(self, runs: pd.DataFrame) -> Iterator[tuple[pd.DataFrame, dict[str, np.ndarray]]]:
        """For each record of one building, its runs and their peaks, row for row."""
        for record, own in by(runs, "record"):
            file = self._files.get((own.building.iloc[0], record))
            if file is None:
                yield own, {"peak_drifts": own.peak_drift.to_numpy()[:, None]}
                continue
            with np.load(file) as saved:
                yield own, dict(saved)
