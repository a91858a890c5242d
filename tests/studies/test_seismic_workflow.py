"""The real Snakefile on the small seismic example: what it gives, and what it does again."""

import contextlib
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
import psutil
import pytest

ROOT = Path(__file__).parents[2]
STUDY = "config/seismic/study.yaml"
DCFD = "results/seismic/tables/dcfd.csv"
REPORT = {"report_figures", "report_page", "report_index"}
DYNAMIC = {"seismic_analyse", "seismic_hysteresis"}


@pytest.fixture(scope="module")
def finished(seismic_example):
    return seismic_example


@pytest.fixture
def project(finished, tmp_path):
    """A moved copy of the finished run, without Snakemake's own records."""
    return finished.copy(tmp_path / "moved here")


def append(project, path, text):
    with (project.folder / path).open("a", encoding="utf-8") as file:
        file.write(text)


def test_every_curve_runs_from_elastic_to_collapse(finished):
    analyses = finished.table("seismic", "analyses")
    assert set(analyses.status) == {"completed", "collapsed"}
    curves = analyses.groupby(["building", "record"])
    assert len(curves) == 6
    for _, runs in curves:
        collapse = runs.sa_g[runs.status == "collapsed"].min()
        assert runs.sa_g[runs.sa_g < collapse].max() >= collapse / 1.01
        assert runs.yielded_beams.iloc[0] == 0
    assert (finished.folder / "results/seismic/report.html").is_file()


def test_elastic_drift_is_near_the_spectral_estimate(finished):
    """A first mode puts the largest storey drift at 1.2 to 2 times Sd over the height."""
    first = finished.table("seismic", "analyses").groupby(["building", "record"]).first()
    periods = finished.table("seismic", "buildings").set_index("building").period_s
    sd = (first.sa_g * 9.80665).mul((periods / (2 * np.pi)) ** 2, level="building")
    assert (first.peak_drift / (sd / 10.5)).between(1.2, 2).all()


def test_stripes_are_run_at_the_scale_factors(finished):
    scaling = finished.table("seismic", "scaling")
    keys = ["building", "record", "return_period_yr"]
    both = scaling.merge(finished.table("seismic", "analyses"), on=keys)
    assert len(both) == 2 * 3 * 4
    assert list(both.scale_x) == pytest.approx(list(both.scale_y))


def test_results_name_their_synthetic_inputs(finished):
    for name in ("dcfd", "risk", "life_cycle", "demand", "damage", "differences"):
        labels = set(finished.table("seismic", name).inputs)
        assert labels == {"synthetic records; reconstructed hazard"}


def test_a_second_run_does_nothing(finished, project):
    assert finished.pending() == {}
    assert project.pending() == {}


def test_a_price_reruns_only_the_costs(project):
    project.edit("config/seismic/prices.csv", "1100", "1200")
    rules = {"seismic_costs", "seismic_differences", "seismic_life_cycle"}
    assert set(project.pending()) == rules | REPORT


def test_an_epistemic_dispersion_reruns_only_the_reliability(project):
    project.edit(STUDY, "sigma_du: 0.20", "sigma_du: 0.25")
    rules = {"seismic_dcfd", "seismic_risk", "seismic_differences"}
    assert set(project.pending()) == rules | REPORT


def test_the_language_reruns_only_the_report(project):
    project.edit("config/config.yaml", "language: en", "language: es")
    assert set(project.pending()) == REPORT


def test_a_new_record_is_analysed_alone(project):
    append(project, "config/seismic/records.csv", "fourth,,,,,1.2,1.0,0.2,15\n")
    pending = project.pending()
    assert (pending["seismic_motion"], pending["seismic_analyse"]) == (1, 2)
    assert not {"seismic_design", "seismic_model", "seismic_hysteresis"} & set(pending)


def test_an_edited_building_leaves_the_other_alone(project):
    project.edit("config/seismic/sections.csv", "aci,column,1,3,60,60", "aci,column,1,3,65,65")
    pending = project.pending()
    assert (pending["seismic_design"], pending["seismic_analyse"]) == (1, 3)
    assert "seismic_motion" not in pending


def test_an_edited_record_file_is_read_again_whatever_its_date(project):
    file = project.folder / "config/seismic/own.txt"
    np.savetxt(file, np.sin(np.arange(500) / 8) / 10)
    append(project, "config/seismic/records.csv", "own,own.txt,,g,0.02,,,,\n")
    target = "results/seismic/tables/scaling.csv"
    project.run(target)
    np.savetxt(file, np.sin(np.arange(500) / 8) / 20)
    os.utime(file, (0, 0))
    assert project.pending(target) == {"seismic_motion": 1, "seismic_scaling": 1}


@pytest.mark.parametrize(
    ("module", "rerun", "kept"),
    [
        ("assessment/losses.py", {"seismic_life_cycle"}, DYNAMIC | {"seismic_dcfd"}),
        ("frames/dynamics.py", DYNAMIC | {"seismic_dcfd"}, {"seismic_design", "seismic_motion"}),
    ],
)
def test_library_code_reruns_what_imports_it(project, tmp_path, module, rerun, kept):
    checkout = tmp_path / "checkout"
    for folder in ("structrel", "rules", "scripts", "profiles"):
        shutil.copytree(ROOT / folder, checkout / folder, ignore=shutil.ignore_patterns("*.nb?"))
    project.snakefile = shutil.copy(ROOT / "Snakefile", checkout)
    append(project, checkout / "structrel" / module, "\n# edited\n")
    pending = set(project.pending())
    assert rerun <= pending
    assert not kept & pending


def test_a_killed_run_resumes_on_one_core_to_the_same_tables(finished, project):
    for folder in ("tables", "work/seismic_analyse"):
        shutil.rmtree(project.folder / "results/seismic" / folder)
    running = psutil.Popen(project.command(DCFD), cwd=project.folder, stderr=subprocess.DEVNULL)
    while not list(project.folder.glob("results/seismic/work/seismic_analyse/*/analyses.csv")):
        assert running.poll() is None
        time.sleep(0.05)
    for process in [running, *running.children(recursive=True)]:
        with contextlib.suppress(psutil.NoSuchProcess):
            process.kill()
    assert not (project.folder / DCFD).exists()

    resume = [
        sys.executable,
        "-m",
        "structrel",
        "resume",
        "--",
        *project.command(DCFD, cores=1)[3:],
    ]
    subprocess.run(resume, cwd=project.folder, check=True, capture_output=True)
    for name in ("analyses", "demand", "capacity", "dcfd"):
        table = f"results/seismic/tables/{name}.csv"
        assert (project.folder / table).read_bytes() == (finished.folder / table).read_bytes()


def test_our_analyses_fed_back_as_outside_results_give_the_same_dcfd(finished, project):
    folder = project.folder / "config/outside"
    shutil.copytree(project.folder / "config/seismic", folder)
    shutil.copy(project.folder / "results/seismic/tables/analyses.csv", folder)
    text = (folder / "study.yaml").read_text(encoding="utf-8")
    text = text[: text.index("# What the buildings")].replace(
        "records: records", "analyses: analyses"
    )
    text += "building_defaults:\n  scenarios:\n    standard: "
    text += "{service: 10, life_safety: 50, collapse: 250}\nbuildings:\n"
    for row in finished.table("seismic", "buildings").itertuples():
        text += f"  {row.building}: {{period_s: {row.period_s}}}\n"
    (folder / "study.yaml").write_text(text, encoding="utf-8")

    project.run("results/outside/report.html")
    ours, theirs = project.table("seismic", "dcfd"), project.table("outside", "dcfd")
    pd.testing.assert_frame_equal(theirs, ours, rtol=1e-9)


def test_a_sweep_shares_the_studys_work_and_a_new_point_runs_alone(project):
    sweep = "{setting: buildings.*.damping_ratio, values: [0.05, 0.1]}"
    append(project, STUDY, f"variants:\n  damping: {{buildings: [aci], sweep: {sweep}}}\n")
    project.edit(STUDY, "{buildings: [aci],", "{buildings: [aci], target_confidence: 0.01,")
    report = "results/seismic/variants/damping/report.html"
    pending = project.pending(report)
    assert (pending["seismic_model"], pending["seismic_analyse"]) == (1, 3)
    assert not {"seismic_design", "seismic_motion"} & set(pending)

    project.run(report)
    table = project.table("seismic/variants/damping", "variants").set_index(
        ["value", "limit_state"]
    )
    own = project.table("seismic", "dcfd").query("building == 'aci'")
    assert list(table.confidence_factor[0.05]) == list(own.confidence_factor)
    assert (table.median_demand[0.1] < table.median_demand[0.05]).all()
    assert table.cheapest[0.1].all()  # more damping is free here, and lowers the losses
    assert not table.cheapest[0.05].any()

    project.edit(STUDY, "[0.05, 0.1]", "[0.05, 0.1, 0.02]")
    pending = project.pending(report)
    assert (pending["seismic_analyse"], pending["seismic_dcfd"]) == (3, 1)


def test_modelling_uncertainty_follows_the_scatter_of_the_steel(project):
    """The yield drift grows with fy, so their dispersions are of one order."""
    append(project, STUDY, "modelling_uncertainty: {samples: 3, records: 1, buildings: [aci]}\n")
    project.run("results/seismic/tables/modelling_uncertainty.csv")
    table = project.table("seismic", "modelling_uncertainty").set_index("limit_state")
    assert 0.3 < table.measured_sigma_cu["service"] / (450 / 4680) < 3
    assert np.isnan(table.measured_sigma_cu["life_safety"])
    assert (table.measured_sigma_du > 0).all()
