import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from structrel.cli.main import main
from structrel.errors import InputError
from structrel.motions import measures
from structrel.motions.record import Record
from structrel.motions.spectra import response_spectrum
from structrel.units import GRAVITY
from tests.motions import samples

NOISE = Record(np.random.default_rng(1).standard_normal(300), 0.02)
SINE = Record(3 * np.sin(2 * math.pi * 0.005 * np.arange(16001) / 1.6), 0.005)  # 50 cycles


@pytest.mark.parametrize("damping", [0, 0.05, 0.3])
def test_a_step_overshoots_as_the_closed_form_says(damping):
    overshoot = math.exp(-damping * math.pi / math.sqrt(1 - damping**2))
    spectrum = response_spectrum(Record(np.ones(1000), 0.01), [0.05, 1, 7], damping)
    assert spectrum == pytest.approx(1 + overshoot, rel=0.003)


def test_resonance_amplifies_by_one_over_twice_the_damping():
    assert response_spectrum(SINE, [0, 1.6]) == pytest.approx([3, 30], rel=1e-3)


@pytest.mark.parametrize("period", [0.03, 0.25, 2, 30])
def test_spectrum_matches_scipy_on_a_finer_grid(period):
    omega, times = 2 * math.pi / period, np.linspace(0, NOISE.times[-1], 299 * 30 + 1)
    load = np.interp(times, NOISE.times, NOISE.acceleration)
    _, response, _ = signal.lsim(([omega**2], [1, 0.1 * omega, omega**2]), load, times)
    assert response_spectrum(NOISE, period) == pytest.approx(np.abs(response).max(), rel=0.004)


@given(st.floats(0.02, 20), st.floats(0.1, 10), st.floats(0.01, 100))
def test_spectrum_follows_the_scales_of_time_and_amplitude(period, stretch, scale):
    other = Record(-scale * NOISE.acceleration, stretch * NOISE.dt)
    expected = scale * response_spectrum(NOISE, period)
    assert response_spectrum(other, stretch * period) == pytest.approx(expected, rel=0.004)


def test_measures_of_a_sine():
    assert measures.peak_acceleration(SINE) == pytest.approx(3)
    assert measures.arias_intensity(SINE) == pytest.approx(math.pi / (2 * GRAVITY) * 4.5 * 80)
    assert measures.significant_duration(SINE) == pytest.approx(72, abs=0.1)
    assert measures.dominant_period(SINE) == pytest.approx(1.6, rel=0.005)


@pytest.mark.parametrize(("period", "damping"), [(-1, 0.05), (math.nan, 0.05), (1, 5)])
def test_impossible_oscillators_are_refused(period, damping):
    with pytest.raises(InputError):
        response_spectrum(NOISE, period, damping)


def test_the_command_prints_every_component_or_exits_with_2(tmp_path, capsys):
    path = tmp_path / "a.txt"
    path.write_text(samples.asa(), "utf-8")
    main(["spectrum", str(path), "--periods", "0"])
    header, *rows = (line.split(",") for line in capsys.readouterr().out.splitlines())
    assert header == ["component", "period_s", "sa_g"]
    peaks = {"N90E": np.abs(samples.FIRST).max(), "V": np.abs(samples.SECOND).max()}
    assert {name: float(sa_g) * samples.G for name, _, sa_g in rows} == pytest.approx(peaks)
    with pytest.raises(SystemExit, match="2"):
        main(["spectrum", str(path), "--units", "g", "--periods", "0"])
    assert capsys.readouterr().err == f"error: {path}: states its units as cm/s2, but g was given\n"
