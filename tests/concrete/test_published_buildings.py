"""The six reconstructed buildings against the periods and quantities of their thesis."""

from pathlib import Path

import pytest
from pytest import approx

from structrel.frames.elastic import periods
from structrel.studies.project import read_study
from structrel.studies.seismic.structure.design import design_building
from structrel.studies.seismic.structure.model import Properties, build_model

# The period with mean properties in s, and the concrete in m³.
PUBLISHED = {
    "aci5": (0.77, 599),
    "rcdf5": (0.67, 558),
    "aci10": (1.32, 1721),
    "rcdf10": (1.17, 1695),
    "aci15": (1.64, 3599),
    "rcdf15": (1.65, 3932),
}


@pytest.fixture(scope="module")
def study():
    return read_study(Path(__file__).parents[2] / "config" / "avila2013" / "study.yaml")


@pytest.mark.filterwarnings("error::structrel.errors.InputWarning")
@pytest.mark.parametrize("name", PUBLISHED)
def test_the_design_passes_with_the_published_period_and_concrete(study, name):
    building = study.described[name]
    design = design_building(building, [r for r in study.sections if r.building == name], name)
    means = {key: getattr(each, "mean", each) for key, each in building.statistics.given().items()}
    model = build_model(building, design.schedule, Properties(**means))
    period, concrete = PUBLISHED[name]
    assert all(each["passes"] for each in design.checks)
    assert periods(model.building)[0] == approx(period, rel=0.03)
    assert design.summary["concrete_m3"] == approx(concrete, rel=0.10)
