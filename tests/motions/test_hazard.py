import json
import math
import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from structrel.cli.main import main
from structrel.errors import InputError, InputWarning
from structrel.motions.hazard import Hazard
from structrel.motions.hazard_files import read_hazard
from tests.damage import damaged

# Every file holds rate = 0.001 Sa^-2.5 at 1 s, as its last site.
LEVELS = [0.2, 0.4, 0.8, 1.6]
RATES = [0.001 * level**-2.5 for level in LEVELS]
POES = [1 - math.exp(-50 * rate) for rate in RATES]


def joined(values, form="{}", separator=","):
    return separator.join(form.format(value) for value in values)


def rows(form, ordinates, scale=1):
    return "".join(form.format(scale * x, y) + "\n" for x, y in zip(LEVELS, ordinates, strict=True))


def crisis(site, label="Site:"):
    return "R-CRISIS  Version 20\nHazard measure: EquivalentExceedanceRate\n\n" + "".join(
        f"{label} -99.1 19.4 {name}\nIntensity 1   T=1.000\n  Level  Time Frame 1\n"
        + rows("{:.6E}  {:.6E}", RATES, scale)
        for name, scale in (("rock", 300), (site, 980.665))
    )


def usgs_measure(name):
    data = [{"component": "Fault", "yvalues": POES}, {"component": "Total", "yvalues": RATES}]
    return {"metadata": {"imt": {"value": name}, "xvalues": LEVELS}, "data": data}


FILES = {
    "rates": "period_s,sa_g,annual_rate\n" + rows("1,{},{}", RATES),
    "return periods": "Sitio A\n\nPeriodo;Sa (cm/s²);Periodo de retorno (años)\n"
    + rows("1;{};{}", [1 / rate for rate in RATES], 980.665).replace(".", ","),
    "probabilities": "T,sa_g,poe,time_span_yr\n" + rows("1,{},{},50", POES),
    "OpenQuake": "#,,\"kind='mean', investigation_time=50.0, imt='SA(1.0)'\"\n"
    f"lon,lat,depth,poe-0.01,{joined(LEVELS, 'poe-{}')},poe-9\n"
    f"1,2,0,1,{joined(POES[::-1])},0\n3,4,0,1,{joined(POES)},0\n",
    "NRML": '<?xml version="1.0" encoding="utf-8"?>\n'
    '<nrml xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml">\n'
    '<hazardCurves IMT="SA" saPeriod="1.0" investigationTime="50.0">\n'
    f"<IMLs>{joined(LEVELS, separator=' ')}</IMLs>\n"
    "<hazardCurve><gml:Point><gml:pos>3 4</gml:pos></gml:Point>\n"
    f"<poEs>{joined(POES, separator=' ')}</poEs></hazardCurve></hazardCurves></nrml>",
    "USGS": f"name,lon,lat,{joined(LEVELS)}\nA,1,2,{joined(POES)}\nB C,3,4,{joined(RATES)}\n",
    "USGS JSON": json.dumps({"response": [usgs_measure("PGV"), usgs_measure("SA1P0")]}),
    "R-CRISIS": crisis("soft"),
    "older CRISIS": crisis("soft", label=" "),
}
SITES = {"OpenQuake": 2, "USGS": "b c", "R-CRISIS": "soft", "older CRISIS": 2}


@pytest.fixture(scope="module")
def save(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hazard")

    def write(content, name="SA1P0.txt"):
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return folder / name

    return write


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("encoding", ["cp1252", "utf-16"])
def test_each_format_gives_the_power_law(save, name, encoding):
    path = save(FILES[name].replace("\n", "\r\n").encode(encoding))
    hazard = read_hazard(path, SITES.get(name), "gal" if "CRISIS" in name else None)
    curve, years = hazard.at_period(1), np.array([2, 475, 1e6])
    assert hazard.periods == [1]
    assert curve.sa_g(years) == pytest.approx((0.001 * years) ** 0.4, rel=1e-5)
    assert curve.slope(years) == pytest.approx(2.5, rel=1e-5)
    assert list(curve.return_period_extrapolated(years)) == [True, False, True]


def test_crisis_levels_in_the_hundreds_are_taken_as_gals_with_a_warning(save):
    with pytest.warns(InputWarning, match="taken as cm/s2"):
        hazard = read_hazard(save(FILES["R-CRISIS"]), site=2)
    assert hazard.at_period(1).sa_g(1000) == pytest.approx(1, rel=1e-5)


def test_several_files_give_several_periods(save):
    paths = [save(FILES["USGS"], name) for name in ("SA0P5.csv", "PGA.csv")]
    assert read_hazard(paths, site=2).periods == [0, 0.5]
    with pytest.raises(InputError, match="repeats a period"):
        read_hazard(paths * 2, site=2)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (FILES["USGS"], {}, r"give the site .* it has 2 \(1: A 1 2; 2: B C 3 4\)"),
        (FILES["USGS"], {"site": 0}, "no single site '0'"),
        (FILES["OpenQuake"], {"site": 1}, "Sa must rise with return period"),
        (FILES["OpenQuake"], {"site": 2, "time_span": 1}, "time span as 50.0, but 1 was given"),
        (FILES["OpenQuake"].replace("SA(1.0)", "PGV"), {"site": 2}, "hazard in PGV"),
        (FILES["rates"].replace("annual_rate", "poe"), {}, "give their time span"),
        (FILES["rates"].replace("sa_g", "sa"), {}, "give the units of Sa"),
        (FILES["rates"].replace("annual_rate", "other"), {}, "line 2: .* one of the columns"),
        ("sa_g,annual_rate\n0.1,0.01\n0.2,0\n", {}, "at least two points"),
        (FILES["R-CRISIS"].replace("E+0", "E-0"), {"site": 1}, "do not state their units"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_is_unknown_or_wrong_gives_one_message(save, text, options, message):
    with pytest.raises(InputError, match=f"SA1P0.txt.*{message}") as caught:
        read_hazard(save(text), **options)
    assert len(caught.value.problems) == 1


@settings(max_examples=400)
@given(st.data(), st.sampled_from(list(FILES)))
def test_a_damaged_hazard_file_gives_a_result_or_our_error(save, data, name):
    path = save(data.draw(damaged(FILES[name].encode())))
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        try:
            hazard = read_hazard(path, SITES.get(name))
        except InputError as error:
            assert str(error).startswith(str(path))
        else:
            assert hazard.at_period(1).slope(475) > 0


@given(st.lists(st.tuples(st.floats(1.1, 20), st.floats(1.05, 4)), min_size=2, max_size=8))
def test_a_curve_rises_through_its_points_and_is_its_own_inverse(factors):
    years, sa_g = np.cumprod(factors, axis=0).T
    curve = Hazard({None: list(zip(years, sa_g, strict=True))}).at_period(1)
    between = np.geomspace(years[0] / 3, years[-1] * 3, 50)
    assert curve.sa_g(years) == pytest.approx(sa_g)
    assert np.all(np.diff(curve.sa_g(between)) > 0)
    assert curve.annual_rate(curve.sa_g(between)) == pytest.approx(1 / between)


def test_sa_is_linear_in_period_and_held_beyond_the_table():
    hazard = Hazard({1: [(10, 0.1), (100, 0.3), (1000, 0.5)], 2: [(10, 0.2), (1000, 2.1)]})
    between, beyond = hazard.at_period(1.25), hazard.at_period(3)
    assert between.sa_g([10, 1000]) == pytest.approx([0.125, 0.9])
    assert beyond.sa_g(1000) == pytest.approx(2.1)
    assert (between.period_extrapolated, beyond.period_extrapolated) == (False, True)
    low, high = between.sa_g([50 / 1.001, 50 * 1.001])
    assert between.slope(50) == pytest.approx(math.log(1.001**2) / math.log(high / low), rel=1e-5)


def test_no_intensity_is_more_frequent_than_the_earthquakes():
    curve = Hazard({1: [(11, 0.001), (11.001, 0.002), (50, 0.08), (475, 0.4)]}).at_period(1)
    curve.check_reaches([20, 1e4])
    assert curve.sa_g(0.02) > 0
    with pytest.raises(InputError, match="levels off at 11 years"):
        curve.check_reaches([5, 50])


def test_the_command_prints_sa_and_slope_and_flags_extrapolation(save, capsys):
    main(["hazard", str(save(FILES["rates"])), "--return-periods", "1000", "32000"])
    out, err = capsys.readouterr()
    header, *lines = out.splitlines()
    assert header == "return_period_yr,sa_g,slope"
    assert np.loadtxt(lines, delimiter=",").ravel() == pytest.approx([1e3, 1, 2.5, 32e3, 4, 2.5])
    assert "32000 years is outside its curve" in err


@pytest.mark.filterwarnings("ignore:.*taken as cm/s2")
@pytest.mark.parametrize(
    ("name", "site"), [("Epoca1_Csi5_Est2017.gra", "sct1"), ("sct_hazard_curves.csv", None)]
)
def test_the_real_crisis_run_matches_its_manifest(shared, name, site):
    curve = read_hazard(shared / "hazard" / name, site).at_period(1.3)
    assert curve.sa_g([5, 50]) == pytest.approx([0.082, 0.324], rel=0.01)


@pytest.mark.parametrize(
    ("name", "header_lines", "years"),
    [
        ("hazard_curve-mean-SA(0.5)_4.csv", 1, 50),
        ("hazard_curve-mean-SA(1.0)_4.csv", 1, 50),
        ("hazard_curve-mean-SA(2.0)_4.csv", 1, 50),
        ("hazard_curve-mean_SA(1.0).csv", 1, 1),
        ("usgs_SA2P0_total.csv", 0, None),
    ],
)
def test_real_exports_pass_through_their_own_points(shared, name, header_lines, years):
    path = shared / "hazard" / name
    lines = path.read_text("utf-8").replace("poe-", "").splitlines()[header_lines:]
    levels, ordinates = (np.array(line.split(",")[3:], float) for line in lines[:2])
    rates = -np.log1p(-ordinates) / years if years else ordinates
    curve = read_hazard(path, site=1).at_period(1)
    assert curve.annual_rate(levels[rates > 0]) == pytest.approx(rates[rates > 0], rel=1e-6)
