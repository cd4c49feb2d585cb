"""Spoilt censuses, and what a study of counts says of the life table."""

import csv
import io
import math

import h5py
import numpy as np
import pytest

from scenarios import SHIPPED, varied
from test_report import figures, panels, read_off, table

RAW = SHIPPED / "raw-census.ini"
INDICATORS = ("e0", "5q0", "45q15", "e65")
MEASURES = ("bias", "absolute_error", "coverage")


def rows_of(done):
    return list(csv.DictReader(io.StringIO(done.stdout)))


def test_the_notes_say_what_was_spoilt(lab):
    lab.simulate(varied("human", census={"groups": 5, "heaping": 0.2}), "--second-undercount", 0.04)
    assert "the first census is spoilt: 20% round their age at 40\n" in lab.said
    assert "the second census is spoilt: 4% net undercount, 20% round" in lab.said
    lab.simulate(varied("human"), "--groups", 5, "--migration-rate", -0.002)
    assert "-2 per thousand" in lab.said and "spoilt" not in lab.said


@pytest.mark.parametrize(
    "option", ["heaping", "overstatement", "second-child-omission", "undercount", "migration-rate"]
)
def test_densities_cannot_be_spoilt(refused, option):
    line = refused("simulate", SHIPPED / "human.ini", f"--{option}", 0.05, "-o", "c.h5")
    assert f"{option} spoils counts" in line and "add --groups" in line


def test_the_other_models_say_what_they_cannot_do(refused):
    def error(name, *options):
        return refused("simulate", SHIPPED / f"{name}.ini", *options, "-o", "c.h5")

    assert "two-sex model" in error("parity", "--groups", 5, "--migration-rate", 0.01)
    assert "add --groups" in error("patches", "--heaping", 0.1)


def test_the_truth_is_exact_for_a_hazard_that_no_grid_resolves(lab):
    """Males survive as exp(-0.1 sqrt(a)), and females as 1 - b / 105."""
    hazards = {"male": "0.05 / sqrt(a)", "female": "1 / (105 - b)"}
    scenario = lab.write(varied("human", mortality=hazards, census={"groups": 5, "time": 5}))
    study = lab.command("s.h5", "study", scenario, "--vary", "method=survival-ratio")

    def lived_above(age):
        return 200 * (1 + 0.1 * math.sqrt(age)) * math.exp(-0.1 * math.sqrt(age))

    truth = {
        "male/e0": lived_above(0) - lived_above(105),
        "male/e65": (lived_above(65) - lived_above(105)) * math.exp(0.1 * math.sqrt(65)),
        "male/5q0": 1 - math.exp(-0.1 * math.sqrt(5)),
        "female/e0": 52.5,
        "female/e65": 20,
        "female/45q15": 0.5,
    }
    for path, value in truth.items():
        assert study[f"{path}/truth"] == pytest.approx(value, rel=1e-9), path


def test_a_study_agrees_with_its_runs_done_by_hand(run, tmp_path):
    options = "--population", 2e4, "--refine", 2
    done = run("study", RAW, *options, "--vary", "heaping=0.1", "--replicates", 3, "--csv", "-")
    row = rows_of(done)[1]
    assert list(row)[17:30] == ["slope_rms"] + [f"{i}_{m}" for i in INDICATORS for m in MEASURES]
    estimates = []
    for seed in (1, 2, 3):
        run("simulate", RAW, *options, "--heaping", 0.1, "--seed", seed, "-o", "c.h5")
        run("--census", "c.h5")
        with h5py.File(tmp_path / "c.result.h5") as result:
            estimates.append([result[f"summary/female/{name}"][:] for name in INDICATORS])
    with h5py.File(tmp_path / "raw-census.study.h5") as study:
        for name, (value, lower, upper) in zip(INDICATORS, np.transpose(estimates, (1, 2, 0))):
            truth = study[f"female/{name}/truth"][()]
            by_run = value - truth, abs(value - truth), (lower <= truth) & (truth <= upper)
            for measure, expected in zip(MEASURES, np.mean(by_run, axis=1)):
                assert study[f"female/{name}/{measure}"][0] == pytest.approx(expected, rel=1e-6)
                assert float(row[f"{name}_{measure}"]) == pytest.approx(expected, rel=1e-6)


def test_an_option_varies_through_zero(run, tmp_path):
    rates = [-0.01, 0, 0.002, 0.004]
    varying = "--vary", "migration-rate=-0.01,0,0.002,0.004", "--vary", "undercount=-0.01"
    said = run("study", RAW, *varying, "--noise", 0, "-o", "s.h5", "--csv", "s.csv").stdout
    run("report", "s.h5")
    rows = list(csv.DictReader((tmp_path / "s.csv").read_text().splitlines()))[:4]
    assert [float(row["migration-rate"]) for row in rows] == rates
    assert {(row["undercount"], row["slope_rms"]) for row in rows} == {("-0.01", "")}
    bias = [float(row["e0_bias"]) for row in rows]
    assert all(f" {value:.2f} " in said for value in bias)

    page = tmp_path / "s.html"
    panel = panels(figures(page)["bias"])[0]
    x, y = read_off(panel, {"stroke": "#0072B2"})
    assert x == pytest.approx(rates, abs=2e-5) and y == pytest.approx(bias, abs=0.05)
    cells = table(page, "Errors of e0, (?:.*?)")[1:]
    assert [float(row[1]) for row in cells] == pytest.approx(bias, abs=0.005)
