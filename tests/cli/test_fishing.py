"""Fishing effort, as Arino & Smith (1999) have it at the end of section 1."""

import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq

from scenarios import varied
from test_patches import BIRTHS, BY_PATCH, MOVES, START, TWO_PATCHES

ONE_PATCH = """
[model]
kind = patches
patches = 1
max_age = 6
[grid]
step = 0.125
[census]
time = 1
[mortality]
native = 0.5
[fertility]
native = 2
[history]
start = equilibrium
"""


def assert_second_order(errors, most):
    assert abs(errors[1]) < most and np.log2(errors[0] / errors[1]) == pytest.approx(2, abs=0.2)


def test_an_effort_that_follows_the_totals_gives_their_equations(lab):
    def change(t, people):
        own = BY_PATCH @ people
        hazard = [np.sqrt(own[0] / 1000) * (1 + np.sin(3 * t)), (1 + t) * own.sum() / 2000]
        return (MOVES + BIRTHS) @ people - (hazard @ BY_PATCH) * people

    fishing = {"q_1": "sqrt(E/1000) * (1 + sin(3*t))", "q": "E", "j_2": "1 + t"}
    scenario = varied(TWO_PATCHES, fishing={**fishing, "k_2": "(P1 + P)/2000"})
    exact = BY_PATCH @ solve_ivp(change, (0, 2), START / 1.5, rtol=1e-10).y[:, -1]
    reached = [lab.simulate(scenario, "--step", h)["state/population"][-1] for h in (1 / 8, 1 / 16)]
    assert_second_order([np.abs(people / exact - 1).max() for people in reached], 0.01)


def test_a_fleet_that_answers_to_the_old_holds_the_stock_where_lotkas_equation_says(lab):
    """E(a) = a times the integral of the squared density above age 2, and q = E from age 1."""

    def survival(a, level):
        return np.exp(-0.5 * a - level * max(0, a * a - 1) / 2)

    level = brentq(lambda x: quad(survival, 0, 6, (x,), points=[1])[0] - 1, 0.1, 100)
    births = np.sqrt(level / quad(lambda c: survival(c, level) ** 2 / 1e4, 1.25, 6)[0])
    fishing = {"q": "E * (a > 1)", "j": "a * (c > 1.25)", "k": "P^2 / 1e4"}
    scenario = varied(ONE_PATCH, fertility={"native": 1}, fishing=fishing)
    found = [lab.equilibrium(scenario, "--step", h) for h in (1 / 16, 1 / 32)]
    assert_second_order([state["births"][0] / births - 1 for state in found], 0.005)
    state = found[1]
    age = state["state/fishing/age"]
    assert state["state/fishing/mortality"][0] == pytest.approx(level * age * (age > 1), rel=0.005)
    deaths = 0.5 * state["population"] + state["state/native_1/density"][-1]
    assert state["state/fishing/catch"] + deaths == pytest.approx(state["births"], rel=0.002)
    later = lab.simulate(scenario, "--step", 1 / 32)
    assert later["state/population"][-1] == pytest.approx(state["population"], rel=1e-9)


def test_a_fixed_effort_is_a_fixed_hazard(lab):
    fished = lab.equilibrium(varied(ONE_PATCH, fishing={"q": "0.1 * E", "k": "c / 6"}))
    same = lab.equilibrium(varied(ONE_PATCH, mortality={"native": 0.8}))
    assert fished["growth_rate"] == pytest.approx(same["growth_rate"], rel=1e-10)


def test_the_inversion_does_not_take_the_catch_for_natural_death(lab):
    fishing = {"q_2": "E / 500 / (1 + exp(3 - a))", "j": "exp(-(a - c)^2)"}
    lab.simulate(varied(TWO_PATCHES, fishing=fishing, mortality={"crowding": "P / 5000"}))
    found = lab.invert("--smoothing", "none")["mu/female"]
    assert found == pytest.approx(np.outer([1.2, 1.5], np.ones(257)), rel=1e-3)


@pytest.mark.parametrize(
    "fishing, key",
    [
        ({"q": "0.1 - E"}, "q"),
        ({"q": "P"}, "q"),
        ({"q": 0.1, "k": "c * P"}, "k"),
        ({"q_1": "E", "j_2": 1}, "j_2"),
        ({"q_3": "E"}, "q_3"),
    ],
)
def test_impossible_fishing_is_refused_by_its_key(lab, refused, fishing, key):
    scenario = lab.write(varied(TWO_PATCHES, fishing=fishing))
    assert f"[fishing] {key}:" in refused("simulate", scenario)
