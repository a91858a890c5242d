"""The table of analyses that another program made."""

from typing import Any, Literal, Self

from pydantic import ConfigDict, NonNegativeFloat, model_validator

from structrel.errors import InputError
from structrel.inputs.settings import Settings


class AnalysisRow(Settings):
    model_config = ConfigDict(extra="ignore")

    building: str
    record: str
    sa_g: NonNegativeFloat
    peak_drift: NonNegativeFloat | None
    status: Literal["completed", "collapsed", "not_converged"] | None = None
    origin: str = "outside"

    @model_validator(mode="after")
    def _has_a_result(self) -> Self:
        if self.status in (None, "completed") and self.sa_g > 0 and not self.peak_drift:
            raise InputError(
                "give a peak_drift above zero, or a status that says why there is none"
            )
        return self

    def result(self, collapse_drift: float) -> dict[str, Any]:
        """A row of analyses.csv. With no status, reaching the collapse drift is a collapse."""
        reached = (self.peak_drift or 0) >= collapse_drift
        status = self.status or ("collapsed" if reached else "completed")
        drift = None if status == "not_converged" else self.peak_drift
        return self.model_dump() | {"peak_drift": drift, "status": status}
