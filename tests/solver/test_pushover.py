import numpy as np
import pytest

from structrel.errors import InputError
from structrel.frames.elastic import member_forces, modes
from structrel.frames.model import Backbone
from structrel.frames.pushover import pushover

COLUMN, BEAM = Backbone(4e5, 0.0), Backbone(3e5, 0.0)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_portal_yields_at_its_feet_and_reaches_its_plastic_collapse_load(make, sign):
    result = pushover(make.portal(COLUMN, BEAM), sign * 0.02)
    assert result.status == "completed"
    assert result.roof_drifts[-1] == pytest.approx(sign * 0.02)
    assert result.base_shears[-1] == pytest.approx(sign * 2 * (4e5 + 3e5) / 4, rel=1e-4)
    assert [(event.member, event.end) for event in result.events] == [
        (0, 0),
        (1, 0),
        (2, 0),
        (2, 1),
    ]
    # With a beam-to-column stiffness ratio k = 2/3, the foot takes V h (3k + 1) / (2 (6k + 1)).
    assert result.events[0].base_shear == pytest.approx(sign * 4e5 / (4 * 0.3), rel=1e-3)


def test_p_delta_takes_the_weight_times_the_drift_from_the_mechanism(make):
    result = pushover(make.portal(COLUMN, BEAM, p_delta=True), 0.05)
    assert result.base_shears[-1] == pytest.approx(3.5e5 - 9.80665e5 * 0.05, rel=1e-4)


def test_a_failed_hinge_ends_a_cantilever_as_collapsed(make):
    result = pushover(make.cantilever(Backbone(3e5, 3e6, 0.02), hinge="campos_esteva"))
    assert result.status == "collapsed"
    assert [event.event for event in result.events] == ["yield", "failure"]
    points = [(event.roof_drift, event.base_shear) for event in result.events]
    assert np.ravel(points) == pytest.approx([0.025 / 3, 1e5, 0.03, 1.2e5], rel=1e-3)


@pytest.mark.parametrize("pattern", ["uniform", "triangular", "mode"])
def test_an_elastic_push_matches_the_elastic_library(make, pattern):
    building = make.benchmark()
    result = pushover(building, 1e-4, pattern, steps=1)
    shapes = {
        "uniform": np.ones(5),
        "triangular": np.arange(1, 6),
        "mode": modes(building).shapes[0],
    }
    forces = shapes[pattern]
    expected = member_forces(building, floor_forces=forces / forces.sum() * result.base_shears[-1])
    assert 4 * result.storey_drifts[-1].cumsum() == pytest.approx(expected.floor_displacements)


@pytest.mark.parametrize("arguments", [{"roof_drift": 4}, {"pattern": "cubic"}, {"steps": 0}])
def test_bad_arguments_are_refused(make, arguments):
    with pytest.raises(InputError):
        pushover(make.cantilever(), **arguments)
