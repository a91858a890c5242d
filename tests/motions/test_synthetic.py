from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from structrel.errors import InputError, InputWarning
from structrel.inputs.tables import read_table
from structrel.motions import measures
from structrel.motions.spectra import response_spectrum
from structrel.motions.synthetic import synthesise
from structrel.studies.seismic.catalogue import CatalogueRow, load_record
from structrel.units import GRAVITY

CATALOGUE = Path(__file__).parents[2] / "config/avila2013/records.csv"


@pytest.fixture(scope="module")
def suite():
    return {row: load_record(row, 1) for row in read_table(CATALOGUE, CatalogueRow)}


def test_the_default_suite_meets_its_targets(suite):
    assert len(suite) == 14
    for row, record in suite.items():
        highest = response_spectrum(record, np.arange(0.1, 4, 0.02)).max()
        assert response_spectrum(record, row.dominant_period_s) > 0.999 * highest
        assert response_spectrum(record, 1.32) == pytest.approx(row.anchor_sa_g * GRAVITY)


def test_shapes_and_durations_are_like_the_real_suite(suite, shared):
    rows = read_table(shared / "records/mexico_city/suite.csv", CatalogueRow)

    def medians(records):
        found = []
        for record in records:
            period = measures.dominant_period(record)
            spectrum = response_spectrum(record, period * np.append(1, np.geomspace(0.05, 3, 20)))
            found.append([*spectrum / spectrum[0], measures.significant_duration(record)])
        return np.exp(np.log(found).mean(axis=0))

    real = medians(load_record(row, 1) for row in rows)
    assert medians(suite.values()) == pytest.approx(real, rel=0.25)


@settings(max_examples=12)
@given(st.floats(0.2, 6), st.floats(5.1, 40), st.integers(0, 2**64))
def test_any_record_meets_its_targets_and_ends_at_rest(period, cycles, seed):
    record = synthesise(period, 0, 2.0, seed, duration=cycles * period, dt=period / 50)
    assert measures.peak_acceleration(record) == pytest.approx(2.0)
    assert measures.dominant_period(record) == pytest.approx(period, rel=0.005)
    assert measures.significant_duration(record) == pytest.approx(cycles * period, rel=0.12)
    displacement = np.cumsum(np.cumsum(record.acceleration))
    assert np.abs(displacement[-2:]).max() < 1e-6 * np.abs(displacement).max()


def test_a_record_depends_on_its_name_and_the_seed_only(suite):
    row, record = next(iter(suite.items()))
    renamed = row.model_copy(update={"record": "other"})
    assert np.array_equal(load_record(row, 1).acceleration, record.acceleration)
    for other in (load_record(row, 2), load_record(renamed, 1)):
        assert not np.allclose(other.acceleration[:2000], record.acceleration[:2000])


def test_a_catalogue_finds_files_beside_it_and_warns_of_a_vertical(tmp_path):
    (tmp_path / "año 1.txt").write_text("1\n-20\n3\n", "utf-8")
    path = tmp_path / "records.csv"
    path.write_text("Record;Path;Component;Units;dt (s)\nA;año 1.txt;UD;Gal;0,02\n", "cp1252")
    (row,) = read_table(path, CatalogueRow)
    with pytest.warns(InputWarning, match="record A: component UD is vertical"):
        record = load_record(row, 1)
    assert (list(record.acceleration), record.dt) == ([0.01, -0.2, 0.03], 0.02)


@pytest.mark.parametrize(
    ("cells", "message"),
    [(",,", "give a path or, for a synthetic record"), ("20,1,1", "from 0.2 to 6 s, not 20")],
)
def test_a_row_without_a_file_needs_possible_targets(tmp_path, cells, message):
    path = tmp_path / "records.csv"
    path.write_text(f"record,dominant_period_s,anchor_period_s,anchor_sa_g\nA,{cells}\n", "utf-8")
    with pytest.raises(InputError, match=f"line 2: .*{message}"):
        read_table(path, CatalogueRow)
