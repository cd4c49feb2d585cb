"""The restoration model, against closed forms. Numbers in brackets: Skakauskas (1996)."""

import h5py
import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

from scenarios import varied

CONSTANT_RATES = """
[model]
kind = restoration
max_age = 5
gestation = 0.2
recovery = 0.3
[grid]
step = 0.025
[census]
time = 1
[mortality]
male = 1
female = 0.5
[mating]
father_from = 1
father_to = 1.5
mother_from = 0.5
mother_to = 4.5
conception = 2
sons = 2
daughters = 2
[history]
male = 1000 * exp(-a)
single = 1000 * exp(-b)
"""


def daughters(growth, span):
    """A female's k-th conception comes k waits, and k - 1 rests of 0.5, after the age 0.5."""
    total, factorial = 0, 1
    for k in range(int(span / 0.5) + 1):
        factorial *= max(k, 1)

        def born(wait, k=k, factorial=factorial):
            age = 0.5 + wait + 0.5 * k + 0.2
            return 2 * 2 * (2 * wait) ** k / factorial * np.exp(-2 * wait - (growth + 0.5) * age)

        total += quad(born, 0, span - 0.5 * k)[0]
    return total


@pytest.mark.parametrize("span", [0.3, 4], ids=["shorter than the rest", "longer"])
def test_the_growth_rate_solves_lotkas_equation_to_second_order(lab, span):
    scenario = varied(CONSTANT_RATES, mating={"mother_to": 0.5 + span})
    growth = brentq(lambda r: daughters(r, span) - 1, -3, 3)
    errors = [lab.equilibrium(scenario, "--step", h)["growth_rate"] - growth for h in (0.05, 0.025)]
    assert abs(errors[1]) < 0.025**2
    assert np.log2(errors[0] / errors[1]) == pytest.approx(2, abs=0.1)


def test_crowding_halts_growth_where_it_equals_the_growth_rate(lab):
    growth = brentq(lambda r: daughters(r, 4) - 1, -3, 3)
    scenario = varied(CONSTANT_RATES, mortality={"crowding": "n / 1000"}, census={"time": 30})
    found = lab.equilibrium(scenario)
    assert found["population"] == pytest.approx([1000 * growth], rel=1e-3)
    census = lab.simulate(scenario)
    assert census["state/population"][-1] == pytest.approx(found["population"], rel=1e-6)


def test_a_run_from_the_equilibrium_stays_there(lab):
    scenario = varied("restoration", mating={"conception": "5 * exp(-(a - b)^2)"})
    found, census = lab.equilibrium(scenario), lab.simulate(scenario)
    for path in "state/male/density", "state/single/density", "state/recovering/by_father":
        assert census[path] == pytest.approx(found[path], rel=1e-9)


def test_the_fathers_age_stays_as_it_was_at_conception(lab):
    found = lab.equilibrium(varied(CONSTANT_RATES, mating={"conception": "a^2"}))
    father = found["state/pregnant/father"] + 0.0125
    expected = father**2 * np.exp(-(found["growth_rate"] + 1) * father)
    for state in "pregnant", "recovering":
        by_father = found[f"state/{state}/by_father"].sum(axis=0)
        assert by_father / by_father.sum() == pytest.approx(expected / expected.sum(), rel=1e-9)


def test_litters_depend_on_the_population_at_conception(lab):
    history = {"pregnant": 1000, "population": "3000 + 1000*t"}
    scenario = varied(CONSTANT_RATES, mating={"sons": "n / 2000"}, history=history)
    census = lab.simulate(scenario, "--time", 2)
    seen = 4000 * census["births/male"] / census["births/female"]
    assert seen[1:8] == pytest.approx(3000 + 1000 * (census["births/time"][1:8] - 0.2), rel=1e-3)
    # By t = 1 the jumps that this history leaves in the births are past.
    assert seen[40:] == pytest.approx(census["state/population"][32:-8, 0], rel=1e-3)


def test_states_that_die_at_different_rates_give_their_weighted_mean(lab):
    excess = {"excess_pregnant": 0.6, "excess_recovering": 0.2}
    mating = {"conception": "5 * window(b, 0.25, 2.75)^(1/2)"}
    census = lab.simulate(varied("restoration", mortality=excess, mating=mating))
    with h5py.File(lab.folder / "census.h5", "r+") as file:
        del file["model/excess_female"]
    result = lab.invert("--smoothing", "none", "--given-series")
    assert "their mean, weighted" in lab.said
    age = census["age"]
    extra = 0.6 * census["state/pregnant/density"] + 0.2 * census["state/recovering/density"]
    shared = 1.8 * np.exp(-4 * age) + 0.4 + 0.02 * np.exp(1.3 * age)
    assert result["mu/female"] == pytest.approx(shared + extra / census["census/female"], rel=2e-3)
    assert census["truth/female"] == pytest.approx(shared)
    lab.simulate(varied("restoration"))
    lab.invert("--given-series")
    assert "weighted" not in lab.said


def test_without_sons_there_is_no_equilibrium(lab):
    found = lab.equilibrium(varied(CONSTANT_RATES, mating={"sons": 0}), "--step", 0.1)
    assert found["@exists"] == 0 and found["empty/rate"] == -np.inf and "dies out" in lab.said
