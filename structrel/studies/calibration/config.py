"""The study.yaml of a calibration."""

from typing import Literal, Self

from pydantic import model_validator

from structrel.errors import InputError
from structrel.studies.base import StudyBase
from structrel.studies.calibration import checks, stages
from structrel.studies.statistics.settings import STATISTICS_TABLES, Statistic

# The tables that each job writes. One that the settings do not ask for has only its header.
STAGE_TABLES = {
    "statistics": STATISTICS_TABLES,
    "loads": ("load_models", "wind", "wind_curves", "earthquake", "earthquake_curves"),
    "describe": (
        *("resistances", "situations", "codes", "live_load", "intensity_weights"),
        *("example", "envelope", "safety_factor"),
    ),
    "assess": ("assessments", "betas", "beta_iterations"),
    "factors": ("targets", "partial_factors", "factor_sets", "factor_betas", "factor_iterations"),
    "compare": ("comparisons", "comparison_betas"),
}


class Study(
    stages.PublishedStage,
    stages.DescribeStage,
    stages.CompareStage,
    stages.FactorsStage,
    stages.AssessStage,
    stages.LoadsStage,
    StudyBase,
):
    kind: Literal["calibration"]
    """Which workflow runs the study."""

    @model_validator(mode="after")
    def _tables_agree(self) -> Self:
        if problems := checks.problems(self):
            raise InputError(*dict.fromkeys(problems))
        return self

    def variables_to_fit(self) -> dict[str, Statistic]:
        return self.statistics | (self.wind.samples() if self.wind else {})

    def computed_tables(self) -> list[str]:
        """Every table but the comparison with published values, which reads these."""
        wanted = {
            "statistics": self.variables_to_fit(),
            "factors": self.calibration,
            "compare": self.comparisons,
        }
        return [
            name
            for stage, names in STAGE_TABLES.items()
            if wanted.get(stage, True)
            for name in names
        ]

    def tables(self) -> list[str]:
        return self.computed_tables() + (["comparison"] if self.published else [])
