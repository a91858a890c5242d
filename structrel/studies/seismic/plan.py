"""The tasks of a seismic study, each with just the settings and files that it needs."""

from collections.abc import Callable, Iterator
from functools import cache, cached_property
from typing import Any, NamedTuple

from structrel.studies.seismic.catalogue import CatalogueRow
from structrel.studies.seismic.config import Study
from structrel.studies.seismic.settings.buildings import OutsideBuilding
from structrel.workflow.tasks import Tasks

_NOT_IN_DESIGN = ("hinges", "damping_ratio", "damping_modes", "p_delta")


class Part(NamedTuple):
    """A task's folder, and the columns that say what its tables are about."""

    labels: dict[str, Any]
    folder: str


class Plan:
    """Lists the parts of each stage. Asking for a part plans its task and all that it needs."""

    def __init__(self, study: Study, tasks: Tasks) -> None:
        self.study, self._add = study, tasks.add
        # A plan lives as long as the process, and many tasks share these.
        for name in ("_statistics", "_design", "_model", "_motion", "_hazard", "_samples"):
            setattr(self, name, cache(getattr(self, name)))

    @cached_property
    def statistics(self) -> list[Part]:
        return self._by_building(self._statistics)

    @cached_property
    def design(self) -> list[Part]:
        return self._by_building(self._design)

    @cached_property
    def model(self) -> list[Part]:
        return self._by_building(self._model)

    @cached_property
    def pushover(self) -> list[Part]:
        return self._by_building(self._pushover)

    @cached_property
    def hysteresis(self) -> list[Part]:
        rows = self.study.records
        row = next((row for row in rows if row.record == self.study.hysteresis_record), rows[0])
        return [
            Part({"building": name, **_record_labels(row)}, self._hysteresis(name, row))
            for name in self.study.buildings
        ]

    @cached_property
    def records(self) -> list[Part]:
        return [Part(_record_labels(row), self._spectrum(row)) for row in self.study.records]

    @cached_property
    def motions(self) -> list[Part]:
        return [Part(_record_labels(row), self._motion(row)) for row in self.study.records]

    @cached_property
    def hazard(self) -> list[Part]:
        return [Part({"building": name}, self._hazard(name)) for name in self.study.buildings]

    @cached_property
    def analyses(self) -> list[Part]:
        if self.study.analyses:
            return [Part({}, self._outside())]
        return [
            Part({"building": name, **_record_labels(row)}, self._ida(name, row))
            for name in self.study.buildings
            for row in self.study.records
        ]

    @cached_property
    def samples(self) -> list[Part]:
        return [Part({"building": name}, self._samples(name)) for name in self._sampled()]

    @cached_property
    def sample_analyses(self) -> list[Part]:
        sampling = self.study.modelling_uncertainty
        assert sampling is not None
        return [
            Part({"building": name, "sample": n, **_record_labels(row)}, self._ida(name, row, n))
            for name in self._sampled()
            for n in range(1, sampling.samples + 1)
            for row in self.study.records[: sampling.records]
        ]

    def _by_building(self, task: Callable[[str], str]) -> list[Part]:
        return [Part({"building": name}, task(name)) for name in self.study.described]

    def _sampled(self) -> Iterator[str]:
        sampling = self.study.modelling_uncertainty
        assert sampling is not None
        return iter(dict.fromkeys(sampling.buildings or self.study.buildings))

    def _statistics(self, name: str) -> str:
        given = self.study.described[name].statistics.given()
        return self._add("seismic_statistics", "properties", given)

    def _samples(self, name: str) -> str:
        assert self.study.modelling_uncertainty is not None
        settings = {
            "statistics": self.study.described[name].statistics.given(),
            "samples": self.study.modelling_uncertainty.samples,
            "seed": self.study.seed,
        }
        return self._add("seismic_samples", "properties", settings)

    def _design(self, name: str) -> str:
        settings = {
            "name": name,
            "structure": self.study.described[name].structure(without=_NOT_IN_DESIGN),
            "sections": [row for row in self.study.sections if row.building == name],
        }
        return self._add("seismic_design", name, settings)

    def _model(self, name: str, sample: int | None = None) -> str:
        """With mean properties, or with those of one Latin-hypercube sample."""
        if sample is None:
            properties = self._statistics(name) + "statistics.csv"
        else:
            properties = self._samples(name) + "samples.csv"
        settings = {"structure": self.study.described[name].structure(), "sample": sample}
        schedule = self._design(name) + "schedule.json"
        return self._add("seismic_model", name, settings, schedule=schedule, properties=properties)

    def _motion(self, row: CatalogueRow) -> str:
        seed = self.study.seed if row.is_synthetic else 0
        settings = {"row": row.model_dump(exclude={"magnitude"}), "seed": seed}
        return self._add("seismic_motion", row.record, settings)

    def _spectrum(self, row: CatalogueRow) -> str:
        listed = {"magnitude": row.magnitude, "listed_period_s": row.dominant_period_s}
        return self._add("seismic_spectrum", row.record, listed, motion=self._motion_file(row))

    def _motion_file(self, row: CatalogueRow) -> str:
        return self._motion(row) + "motion.npz"

    def _hazard(self, name: str) -> str:
        building = self.study.buildings[name]
        years = {*self.study.return_periods_yr, *building.checked_return_periods}
        settings = {"points": list(self.study.hazard.read().points.items())}
        if isinstance(building, OutsideBuilding):
            given = {"return_periods": sorted(years), "period": building.period_s}
            return self._add("seismic_hazard", name, settings | given)
        given = {"return_periods": sorted({*years, building.damage_years}), "period": None}
        period = self._model(name) + "period.csv"
        return self._add("seismic_hazard", name, settings | given, period=period)

    def _shaken(self, name: str, row: CatalogueRow, sample: int | None = None) -> dict[str, str]:
        """The inputs of a dynamic analysis. A sample keeps the mean building's intensities."""
        return {
            "building": self._model(name, sample) + "building.yaml",
            "motion": self._motion_file(row),
            "intensities": self._hazard(name) + "intensities.csv",
            "compiled": self._compiled,
        }

    @cached_property
    def _compiled(self) -> str:
        return self._add("seismic_compile", "solver", None) + "compiled"

    def _ida(self, name: str, row: CatalogueRow, sample: int | None = None) -> str:
        settings = {"solver": self.study.solver, "ida": self.study.ida}
        label = f"{name}-{row.record}"
        return self._add("seismic_analyse", label, settings, **self._shaken(name, row, sample))

    def _hysteresis(self, name: str, row: CatalogueRow) -> str:
        years = self.study.buildings[name].checked_return_periods
        settings = {"solver": self.study.solver, "return_periods": years}
        return self._add("seismic_hysteresis", name, settings, **self._shaken(name, row))

    def _pushover(self, name: str) -> str:
        building = self._model(name) + "building.yaml"
        return self._add("seismic_pushover", name, None, building=building, compiled=self._compiled)

    def _outside(self) -> str:
        rows = [row for row in self.study.analyses if row.building in self.study.buildings]
        settings = {"rows": rows, "collapse_drift": self.study.solver.collapse_drift}
        return self._add("seismic_outside", "analyses", settings)


def _record_labels(row: CatalogueRow) -> dict[str, str]:
    return {"record": row.record, "origin": "synthetic" if row.is_synthetic else "recorded"}
