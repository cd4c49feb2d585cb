"""The model of patches, against closed forms. Numbers in brackets: Arino & Smith (1999)."""

import h5py
import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp
from scipy.linalg import expm
from scipy.optimize import brentq

from scenarios import varied

TWO_PATCHES = """
[model]
kind = patches
patches = 2
max_age = 16
[grid]
step = 0.0625
[census]
time = 2
[mortality]
native_1 = 1.2
native_2 = 1.5
migrant_2 = 1.8
[fertility]
native_1 = 1.6
native_2 = 1.1
migrant = 2
[migration]
native_1_to_2 = 0.4
native_2_to_1 = 0.2
migrant = 0.7
[history]
native_1 = 1000 * exp(-1.5*a)
native_2 = 300 * exp(-1.5*a)
"""
STATES = ["native_1", "native_2", "migrant_1", "migrant_2"]
# Between those states, deaths and moves; and births.
MOVES = np.array([[-1.6, 0, 0, 0], [0, -1.7, 0, 0], [0, 0.2, -1.9, 0.7], [0.4, 0, 0.7, -2.5]])
BIRTHS = np.array([[1.6, 0, 2, 0], [0, 1.1, 0, 2], [0, 0, 0, 0], [0, 0, 0, 0]])
START = np.array([1000, 300, 0, 0])
BY_PATCH = np.array([[1, 0, 1, 0], [0, 1, 0, 1]])


def test_two_patches_with_constant_rates_match_the_matrix_exponential(lab):
    errors = []
    for step in 0.125, 0.0625:
        census = lab.simulate(TWO_PATCHES, "--step", step)
        at_5 = np.array([census[f"state/{state}/density"][round(5 / step)] for state in STATES])
        cohort = at_5 / (expm(2 * MOVES) @ START * np.exp(-1.5 * 3))
        totals = census["state/population"][-1] / (BY_PATCH @ expm(2 * (MOVES + BIRTHS)) @ START)
        errors.append([np.abs(cohort - 1).max(), np.abs(1.5 * totals - 1).max()])
    assert max(errors[1]) < 0.0625**2
    assert np.log2(np.divide(*errors)) == pytest.approx([2, 2], abs=0.15)


def test_their_growth_rate_is_the_leading_eigenvalue(lab):
    values, vectors = np.linalg.eig(MOVES + BIRTHS)
    shares = np.abs(vectors[:, values.real.argmax()])
    found = lab.equilibrium(TWO_PATCHES)
    assert found["growth_rate"] == pytest.approx(values.real.max(), abs=0.0625**2)
    people = np.append(found["natives"], found["migrants"])
    assert people == pytest.approx(1e6 * shares / shares.sum(), rel=0.0625**2)


def test_rates_follow_the_season_and_the_population_vector(lab):
    def change(t, people):
        own = BY_PATCH @ people
        crowding = (own / 1000 + [own[1] / 2000, np.sin(np.pi * t) ** 2]) @ BY_PATCH
        return (MOVES + BIRTHS) @ people - crowding * people

    crowding = {"crowding_1": "P/1000 + P2/2000", "crowding_2": "(total - P1)/1000 + sin(pi*t)^2"}
    exact = BY_PATCH @ solve_ivp(change, (0, 2), START / 1.5, rtol=1e-10).y[:, -1]
    scenario = varied(TWO_PATCHES, mortality=crowding)
    errors = [
        np.abs(lab.simulate(scenario, "--step", step)["state/population"][-1] / exact - 1).max()
        for step in (1 / 16, 1 / 32)
    ]
    assert errors[1] < 2e-3 and np.log2(errors[0] / errors[1]) == pytest.approx(2, abs=0.15)


def test_the_migrants_hazard_follows_their_stay(lab):
    scenario = varied(TWO_PATCHES, mortality={"migrant_2": "s"}, migration={"migrant": 0})
    at_5 = lab.simulate(scenario)["state/migrant_2/density"][80]
    stayed = quad(lambda s: 0.4 * np.exp(-1.6 * (2 - s) - s * s / 2), 0, 2)[0]
    assert at_5 == pytest.approx(1000 * np.exp(-4.5) * stayed, rel=1e-3)


def test_migration_alone_conserves_people(lab):
    scenario = varied(
        "[model]\nkind = patches\npatches = 40\nmax_age = 8",
        mortality={"native": 0},
        migration={"native": "0.3 * a * (1 + sin(7*t)) * P / total", "migrant": "2 * exp(-s)"},
        history={f"native_{i}": f"{i} * window(a, 0, 4)" for i in range(1, 41)},
    )
    census = lab.simulate(scenario, "--step", 0.25, "--time", 3)
    people = census["state/population"]
    assert people.sum(axis=1) == pytest.approx(people[0].sum(), rel=1e-13)
    assert people[-1, 0] > 2 * people[0, 0] and people.min() > 0


def test_without_migration_each_patch_has_its_gurtin_maccamy_equilibrium(lab):
    def surplus(people, fertility):
        def maternity(a):
            return fertility * a / (1 + people / 500) * np.exp(-a * a / 2 - a * people / 1000)

        return quad(maternity, 0, 8)[0] - 1

    scenario = varied(
        TWO_PATCHES,
        model={"patches": 3, "max_age": 8},
        mortality={"native": "a", "native_1": None, "native_2": None, "crowding": "P / 1000"},
        fertility={f"native_{i + 1}": f"{k} * a / (1 + P/500)" for i, k in enumerate((3, 9, 0.8))},
        migration={"native_1_to_2": None, "native_2_to_1": None, "migrant": None},
        history={"start": "equilibrium"},
    )
    expected = [brentq(surplus, 0, 1e4, args=(k,)) for k in (3, 9)] + [0]  # the third dies out
    found = lab.equilibrium(scenario)
    assert found["population"] == pytest.approx(expected, rel=1e-3, abs=1e-6)
    later = lab.simulate(scenario)["state/population"][-1]
    assert later == pytest.approx(found["population"], rel=1e-9, abs=1e-6)


def test_a_long_run_reaches_the_equilibrium(lab):
    scenario = varied(TWO_PATCHES, mortality={"crowding": "P / 1000"}, grid={"step": 0.25})
    reached = lab.simulate(scenario, "--time", 100)["state/population"][-1]
    assert reached == pytest.approx(lab.equilibrium(scenario)["population"], rel=1e-7)


@pytest.mark.parametrize(
    "crowding, verdict", [("1 + P", "dies out"), ("0.1 * P / (1 + P)", "nothing checks")]
)
def test_there_may_be_no_equilibrium(lab, crowding, verdict):
    scenario = varied(TWO_PATCHES, mortality={"crowding": crowding}, grid={"step": 0.25})
    assert np.isnan(lab.equilibrium(scenario)["growth_rate"]) and verdict in lab.said


def next_generation(crowding):
    """Of TWO_PATCHES: the children in each patch of one born in each, and those had at home."""
    years = np.linalg.inv(np.diag(crowding @ BY_PATCH) - MOVES)[:, :2]
    return BIRTHS[:2] @ years, np.diag(BIRTHS)[:2] * np.diag(years)


def test_q_and_tau_at_the_equilibrium_are_those_of_constant_rates(lab):
    found = lab.equilibrium(varied(TWO_PATCHES, mortality={"crowding": "P / 1000"}))
    children, at_home = next_generation(found["population"] / 1000)
    assert found["existence/Q"] == pytest.approx(1 - at_home, abs=2e-3)
    tau = (children - np.diag(at_home)) @ found["births"]
    assert found["existence/tau"] == pytest.approx(tau, rel=5e-3)
    assert found["existence/tau"] / found["existence/Q"] == pytest.approx(found["births"], rel=1e-8)
    assert found["existence/reproduction"] == pytest.approx(1, abs=1e-10)
    assert found["existence/invertible"] == 1 and "(3.16) holds" in lab.said
    children, at_home = next_generation(np.zeros(2))
    assert found["empty/Q"] == pytest.approx(1 - at_home, abs=2e-3)
    assert found["empty/reproduction"] == pytest.approx(max(np.linalg.eigvals(children)), rel=2e-3)


def test_q_is_zero_where_no_migrant_has_children(lab):
    scenario = varied(
        TWO_PATCHES,
        grid={"step": 0.25},
        mortality={"crowding": "P / 1000"},
        fertility={"native_1": 2.5, "migrant": None, "migrant_1": 0, "migrant_2": 2},
    )
    found = lab.equilibrium(scenario)
    assert abs(found["existence/Q"][0]) < 1e-10 and found["existence/Q"][1] > 0.1
    assert found["existence/invertible"] == 0 and "natives replace themselves" in lab.said


@pytest.mark.parametrize("margin", [-0.01, 0.01])
def test_a_state_is_found_exactly_when_a_small_population_replaces_itself(lab, margin):
    scenario = varied(TWO_PATCHES, mortality={"crowding": "P / 1000"}, grid={"step": 0.25})
    strength = (1 + margin) / lab.equilibrium(scenario)["empty/reproduction"]
    found = lab.equilibrium(scenario, "--mating-strength", strength)
    assert found["empty/reproduction"] == pytest.approx(1 + margin)
    assert found["@exists"] == (margin > 0) == (found["empty/rate"] > 0)
    assert np.all(found["empty/Q"] > 0.01)  # invertible in both: that alone proves nothing


def test_ignored_emigration_is_taken_for_death(lab):
    lab.simulate(TWO_PATCHES)
    known = lab.invert("--smoothing", "none", "--given-series", "--csv", "table.csv")["mu/female"]
    assert known == pytest.approx(np.outer([1.2, 1.5], np.ones(257)), rel=1e-8)
    lines = (lab.folder / "table.csv").read_text().splitlines()
    assert lines[0].startswith("patch,sex,age,") and lines[-1].startswith("2,female,")
    with h5py.File(lab.folder / "census.h5", "r+") as file:
        del file["model/emigration"]
    ignored = lab.invert("--smoothing", "none", "--given-series")["mu/female"]
    assert ignored == pytest.approx(known + [[0.4], [0.2]], rel=1e-8)
