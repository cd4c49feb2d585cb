"""Theorem 1 of Skakauskas (1996): its constants against closed forms, and its conditions."""

import h5py
import numpy as np
import pytest
from scipy.integrate import quad

from scenarios import varied
from test_restoration import CONSTANT_RATES

# Every supremum is on an edge.
SLOPING = """
[model]
kind = restoration
max_age = 3
gestation = 0.25
recovery = 0.5
[grid]
step = 0.0625
[census]
time = 2
[mortality]
male = 1 + 0.1*a
female = 1.2 + 0.1*b
excess_pregnant = 0.4
[mating]
father_from = 0.5
father_to = 2
mother_from = 0.5
mother_to = 1
conception = 0.5*(1 + 0.1*a)
sons = 1.308*(1 + 0.2*a)*(1 + 0.3*b)
daughters = 1.5
[history]
male = 1000*exp(-a)
single = 1000*(1 + 2*b)*exp(-b)
pregnant = 500*exp(-0.3*b)*(1 + s)*(1 + 0.3*a)
recovering = 250*exp(-0.6*b)*(1 - 0.5*s)*(2 - 0.4*a)
"""
MOST_SINGLE = 2000 * np.exp(-0.5)
MOST_OFFSPRING = 1.308 * 1.4 * 0.5 * 1.3
MOST_PREGNANT = 500 * np.exp(-0.225) * 1.25 * 1.5 * 1.375
Q = MOST_OFFSPRING / MOST_SINGLE * MOST_PREGNANT


def verdicts(lab, file="equilibrium.h5"):
    with h5py.File(lab.folder / file) as stored:
        return dict(stored["theorem"].attrs)


def test_theorem_1_is_reported_with_its_conditions(lab):
    history = {"pregnant": 900, "recovering": 100}
    mating = {"mother_to": 0.8, "conception": 0.4}
    found = lab.equilibrium(varied(CONSTANT_RATES, mating=mating, history=history))
    most_offspring = 2 * 0.3
    assert found["theorem/q"] == pytest.approx(most_offspring / 1000 * 900 * 0.5)
    assert found["theorem/lowest_q"] == pytest.approx(most_offspring * 0.4 * np.exp(-0.2 * 0.5))
    assert found["theorem/highest_q"] == pytest.approx(most_offspring * 0.5)
    assert found["theorem/holds"] == 1 and "dies out" in lab.said
    assert verdicts(lab)["condition_4"] == "fails" and "the conditions hold" not in lab.said
    assert lab.simulate(varied("restoration-extinct"))["theorem/holds"] == 1
    assert verdicts(lab, "census.h5")["verdict"] == "holds" and "the conditions hold" in lab.said
    assert lab.simulate(varied("restoration"))["theorem/holds"] == 0


@pytest.mark.parametrize("step", [0.25, 0.0625])
def test_q_does_not_depend_on_the_step(lab, step):
    for command in lab.simulate, lab.equilibrium:
        found = command(SLOPING, "--step", step)
        assert found["theorem/q"] == pytest.approx(Q, abs=found["theorem/q_error"])
        assert found["theorem/q_error"] < 1e-6 and Q > 1.01 and found["theorem/holds"] == 0
        lowest = MOST_OFFSPRING * 0.6 * np.exp(-0.25 * 1.65)
        assert found["theorem/lowest_q"] == pytest.approx(lowest, rel=1e-7)
        assert found["theorem/least_death"] == pytest.approx([1, 1.2, 1.65, 1.275], rel=1e-7)


def test_peaks_and_jumps_between_the_nodes_are_found(lab):
    history = {
        "single": "1000 * max(exp(-30*(b - 0.33)^2), 1.001*exp(-300*(b - 1.409)^2))",
        "pregnant": "700 * exp(-9*(b - s - 0.3 - 0.4*a)^2 - 50*(s - 0.11)^2) * (1 + (a > 1.234))",
    }
    sons = "(1 + (b > 0.91)) * (2 + sin(5*a + b)) * (1 + 0.3*sin(7*t)) / (1 + n/1000)"
    found = lab.simulate(varied(SLOPING, history=history, mating={"sons": sons}))
    beyond = quad(lambda a: np.exp(-9 * (0.7 - 0.4 * a) ** 2), 1.75, 2)[0]
    pregnant = 700 * (0.734 + 2 * (0.516 + beyond))
    exact = 3 * 1.3 * (0.16 + 2 * 0.34) * pregnant / 1001
    assert found["theorem/q"] == pytest.approx(exact, rel=1e-6)
    assert abs(found["theorem/q"] - exact) < found["theorem/q_error"] < 1e-5


def test_there_is_no_verdict_within_the_error_of_1(lab):
    def with_q(q):
        sons = f"{1.308 * q / Q!r}*(1 + 0.2*a)*(1 + 0.3*b)"
        holds = lab.equilibrium(varied(SLOPING, mating={"sons": sons}))["theorem/holds"]
        return holds, verdicts(lab)["condition_3"]

    assert [with_q(1 - 1e-5), with_q(1 + 1e-5)] == [(1, "holds"), (0, "fails")]
    assert with_q(1) == (0, "undecided") and "no verdict" in lab.said


def test_q_of_an_equilibrium_is_extrapolated_to_the_edges(lab):
    """Single females are most at birth, and pregnant ones at the youngest conception."""
    mating = {"mother_to": 0.8, "conception": 6, "sons": 8, "daughters": 8}
    history = {"start": "equilibrium", "male": None, "single": None}
    found = lab.equilibrium(
        varied(CONSTANT_RATES, mating=mating, history=history), "--step", 0.0125
    )
    exact = 8 * 0.3 * 6 * np.exp(-0.5 * (found["growth_rate"] + 0.5))
    assert found["theorem/q"] == pytest.approx(exact, rel=5e-4)
    assert abs(found["theorem/q"] - exact) < found["theorem/q_error"]


# With p = 0.4, n_y = 1000 (e^-1 - e^-1.5), and mothers from 0.5 to 0.8, all of (7) to (12) hold.
CONCEIVED = "400 * exp(-(b - s) - a) / (exp(-1) - exp(-1.5))"
LITTER = 1000 / (400 * (np.exp(-0.5) - np.exp(-0.8)))
PEOPLE = 2000 * (1 - np.exp(-5)) + 0.5 * 1000 / LITTER
RECONCILED = varied(
    CONSTANT_RATES,
    mating={
        "mother_to": 0.8,
        "conception": f"0.4 * n / {PEOPLE!r}",
        "sons": f"{LITTER!r} * n / {PEOPLE - 20!r}",
        "daughters": repr(LITTER),
    },
    history={
        "pregnant": CONCEIVED,
        "recovering": f"{CONCEIVED} * exp(0.2)",
        "population": f"{PEOPLE!r} + 100 * t",
    },
)


@pytest.mark.parametrize(
    "section, key, change, missed",
    [
        ("mating", "sons", "1", None),
        ("mating", "sons", "1.01", 0),
        ("mating", "daughters", "1.01", 1),
        ("mating", "conception", "1.01", 2),
        ("history", "recovering", "(1 + 0.01 * (s < 1e-3))", 3),
        ("history", "single", "(1 + 0.01 * (b > 1 && b < 1.001))", 4),
        ("history", "population", "(1 + 0.01 * (t > -0.1))", 5),
    ],
)
def test_condition_4_names_the_equation_that_the_history_misses(lab, section, key, change, missed):
    formula = next(line for line in RECONCILED.splitlines() if line.startswith(f"{key} ="))
    changed = {section: {key: f"({formula.split('=')[1]}) * {change}"}}
    mismatch = lab.simulate(varied(RECONCILED, **changed), "--time", 0.1)["theorem/mismatch"]
    assert list(np.flatnonzero(mismatch > 1e-7)) == ([] if missed is None else [missed])
    assert verdicts(lab, "census.h5")["condition_4"] == ("holds" if missed is None else "fails")
    if missed is not None:
        assert 0.005 < mismatch[missed] < 0.01
        assert ["(9a)", "(9b)", "(10a)", "(10b)", "(11)", "(12)"][missed] + " by" in lab.said
