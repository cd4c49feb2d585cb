"""Censuses of counts from the restoration model and the model of patches."""

import numpy as np
import pytest

from scenarios import varied

COMMON = """
[grid]
step = 0.5
[census]
time = 10
"""
RESTORATION = f"""{COMMON}
[model]
kind = restoration
max_age = 105
gestation = 1
recovery = 1
[mortality]
male = 0.03*exp(-0.8*a) + 0.001 + 5e-5*exp(0.092*a)
female = 0.02*exp(-0.8*b) + 0.0005 + 2e-5*exp(0.098*b)
crowding = 4e-10 * n
excess_pregnant = 0.004
[mating]
father_from = 20
father_to = 50
mother_from = 15
mother_to = 45
conception = 0.3 * window(b, 15, 45)^(1/2)
sons = 0.51
daughters = 0.49
[history]
start = equilibrium
"""
PATCHES = f"""{COMMON}
[model]
kind = patches
patches = 2
max_age = 105
[mortality]
native_1 = 0.0005 + 2e-5*exp(0.098*a)
native_2 = 0.002 + 4e-5*exp(0.098*a)
crowding = 2e-10 * P
[fertility]
native = 0.1 * window(a, 12, 50)^(1/2)
[migration]
native_2_to_1 = 0.05 * window(a, 10, 50)^(1/3)
native_1_to_2 = 0.01
[history]
start = equilibrium
"""
either = pytest.mark.parametrize("scenario", [RESTORATION, PATCHES], ids=["restoration", "patches"])


def test_the_truth_of_the_restoration_model_has_the_crowding_and_the_excess(lab):
    census = lab.simulate(RESTORATION, "--groups", 5)
    age, crowding = census["truth/age"], 4e-10 * census["state/population"][0, 0]
    male = 0.03 * np.exp(-0.8 * age) + 0.001 + 5e-5 * np.exp(0.092 * age)
    assert census["truth/male"] == pytest.approx(male + crowding, rel=0.01)
    states = [census[f"state/{name}/density"] for name in ("pregnant", "single", "recovering")]
    female = 0.02 * np.exp(-0.8 * age) + 0.0005 + 2e-5 * np.exp(0.098 * age)
    female += crowding + 0.004 * states[0] / sum(states)
    assert census["truth/female"] == pytest.approx(female, rel=0.01)


def test_patches_are_counted_together_and_die_at_their_weighted_mean(lab):
    census = lab.simulate(PATCHES, "--groups", 5)
    assert "all patches together" in lab.said
    age, sizes = census["truth/age"], census["state/population"][0]
    assert census["first/female/count"].sum() == pytest.approx(sizes.sum(), rel=1e-4)
    people = [
        census[f"state/native_{i}/density"] + census[f"state/migrant_{i}/density"] for i in "12"
    ]
    rates = [0.0005 + 2e-5 * np.exp(0.098 * age), 0.002 + 4e-5 * np.exp(0.098 * age)]
    deaths = sum(n * (rate + 2e-10 * size) for n, rate, size in zip(people, rates, sizes))
    assert census["truth/female"] == pytest.approx(deaths / sum(people), rel=0.005)


@either
def test_the_strip_method_finds_that_truth_in_the_counts(lab, scenario):
    census = lab.simulate(scenario, "--groups", 1, "--birth-series")
    result = lab.invert("--method", "strip")
    truth = np.interp(np.arange(5, 90) + 0.5, census["truth/age"], census["truth/female"])
    assert result["life_table/female/mx"][5:90] == pytest.approx(truth, rel=0.01)


@either
def test_a_study_measures_counts_against_it(lab, scenario):
    options = ("--groups", 1, "--birth-series", "--method", "strip", "--vary", "time=5,10")
    study = lab.command("study.h5", "study", lab.write(scenario), *options)
    assert 0 < study["female/rms"].max() < 0.01


def test_counts_of_short_lives_are_warned_of(lab):
    lab.simulate(varied("restoration", grid={"step": 0.05}), "--groups", 1)
    assert "made for people" in lab.said
