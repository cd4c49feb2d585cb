"""The stability of the companion models' equilibria, against the roots of characteristic equations
and against runs from a perturbed equilibrium."""

import os

import numpy as np
import pytest
from scipy.optimize import brentq, fsolve

from scenarios import varied
from test_fishing import ONE_PATCH
from test_parity import POISSON
from test_patches import BIRTHS, BY_PATCH, MOVES, TWO_PATCHES
from test_restoration import CONSTANT_RATES

heavy = pytest.mark.skipif("INVMORT_SANITIZED" in os.environ, reason="slow under the sanitizers")


def laplace(rate, low, high):
    return (np.exp(-rate * low) - np.exp(-rate * high)) / rate


def leading_root(equation, scale, but=np.inf):
    """Newton's method from a lattice of starts, on the scale of the frequencies."""
    z = scale * (np.array([[-0.1], [0.1]]) + 1j * np.arange(0, 4, 0.125)).ravel()
    with np.errstate(all="ignore"):
        for _ in range(50):
            z = z - 2e-6 * equation(z) / (equation(z + 1e-6) - equation(z - 1e-6))
        root = max(z[(abs(equation(z)) < 1e-9) & (abs(z - but) > 1e-6)], key=np.real)
    return complex(root.real, abs(root.imag))


def reported(found):
    return complex(found["stability/rate"], np.nan_to_num(2 * np.pi / found["stability/period"]))


def observed(lab, scenario, time, size=1e-5):
    """The leading mode in the second half of a perturbed run, by the matrix pencil method."""
    key = "factor_native_1" if "patches" in scenario else "factor"
    births = []
    for factor in 1, f"1 + {size} * exp(-a/2)":
        history = {"start": "equilibrium", key: factor}
        census = lab.simulate(varied(scenario, history=history), "--time", time)
        births.append(np.atleast_2d(census["births/female"])[0, :-1])
    signal = np.diff(np.log(births[1] / births[0]))[len(births[0]) // 2 :]
    windows = np.lib.stride_tricks.sliding_window_view(signal, len(signal) // 2)
    _, sizes, modes = np.linalg.svd(windows, full_matrices=False)
    modes = modes[sizes > 1e-3 * sizes[0]].T
    factors = np.linalg.eigvals(np.linalg.pinv(modes[:-1]) @ modes[1:])
    root = np.log(complex(max(factors, key=abs))) / census["age"][1]
    return complex(root.real, abs(root.imag))


def check(lab, scenario, exact, steps, time, most):
    """The mode converges to the exact one at second order, and a run shows it."""
    coarse = varied(scenario, grid={"step": steps[0]})
    seen = observed(lab, coarse, time, 1e-5 * np.exp(-max(exact.real, 0) * time))
    found = [lab.equilibrium(scenario, "--step", step) for step in steps]
    errors = [abs(reported(state) - exact) / abs(exact) for state in found]
    assert errors[1] < most and np.log2(errors[0] / errors[1]) == pytest.approx(2, abs=0.15)
    assert abs(found[1]["stability/rate"] - exact.real) < found[1]["stability/error"]
    assert seen == pytest.approx(reported(found[0]), rel=2e-3)
    assert found[1]["@stability"] == ("stable" if exact.real < 0 else "unstable")
    assert f"the state is {found[1]['@stability']}" in lab.said
    return found[1]


def test_the_waves_of_the_parities_are_the_second_root_of_f(lab):
    def equation(z):
        return 0.05 * laplace(z + 0.01, 15, 45) - 1

    growth = brentq(equation, 0, 1)
    exact = leading_root(equation, 0.2, but=growth) - growth
    scenario = varied(POISSON, model={"max_parity": 14})
    found = check(lab, scenario, exact, (1, 0.5), 330, 2e-3)
    assert found["wave_growth"] == pytest.approx(np.exp(50 * found["stability/rate"]))
    assert found["empty/rate"] == pytest.approx(growth, abs=1e-5)


def test_a_patch_with_rickers_fertility_oscillates_as_its_equation_says(lab):
    strength = 400
    people = np.log(strength * laplace(0.2, 3, 4))  # in thousands

    def equation(z):
        crowding = people * laplace(z + 0.2, 0, 4) / laplace(0.2, 0, 4)
        return laplace(z + 0.2, 3, 4) / laplace(0.2, 3, 4) - crowding - 1

    scenario = varied(
        ONE_PATCH,
        model={"max_age": 4},
        mortality={"native": 0.2},
        fertility={"native": f"{strength} * (a > 3) * exp(-P/1000)"},
    )
    found = check(lab, scenario, leading_root(equation, 2), (1 / 16, 1 / 32), 60, 2e-3)
    assert found["@stability"] == "stable" and found["stability/period"] > 1
    rare = brentq(lambda r: strength * laplace(r + 0.2, 3, 4) - 1, 0, 5)
    assert found["empty/rate"] == pytest.approx(rare, rel=2e-3)
    assert "the empty state is unstable" in lab.said


def test_a_mode_of_the_scheme_is_not_taken_for_one_of_the_model(lab):
    scenario = varied(ONE_PATCH, fertility={"native": "1e4 * (a > 2) * exp(-P/1000)"})
    scenario = varied(scenario, model={"max_age": 4}, mortality={"native": 1})
    assert lab.equilibrium(scenario)["@stability"] == "undecided" and "smaller step" in lab.said
    assert lab.equilibrium(scenario, "--step", 1 / 32)["@stability"] == "stable"


def fished_young(fertility):
    """The young, below age 1, are caught at the rate E = the people above age 2, in thousands.
    Gives the scenario and its characteristic equation."""
    hazard = np.log(fertility * laplace(0.5, 2, 4))

    def equation(z):
        adults = laplace(z + 0.5, 2, 4) / laplace(0.5, 2, 4)
        return adults * (1 - hazard * np.expm1(z) / z) - 1

    scenario = varied(
        ONE_PATCH,
        model={"max_age": 4},
        fertility={"native": f"{fertility} * (a > 2)"},
        fishing={"q": "E * (a < 1)", "k": "P/1000 * (c > 2)"},
    )
    return scenario, equation


@pytest.mark.parametrize("fertility, time, verdict", [(4, 40, "stable"), (400, 20, "unstable")])
def test_fishing_of_the_young_that_follows_the_old_can_make_cycles(lab, fertility, time, verdict):
    scenario, equation = fished_young(fertility)
    found = check(lab, scenario, leading_root(equation, 2), (1 / 16, 1 / 32), time, 2e-3)
    assert found["@stability"] == verdict


@heavy
def test_two_crowded_patches_return_at_the_eigenvalue_of_their_totals(lab):
    def change(people):
        return (MOVES + BIRTHS) @ people - (BY_PATCH @ people / 1000) @ BY_PATCH * people

    people = fsolve(change, [300, 100, 50, 100], xtol=1e-12)
    jacobian = [(change(people + nudge) - change(people - nudge)) / 2 for nudge in np.eye(4)]
    exact = complex(np.linalg.eigvals(jacobian).real.max())
    scenario = varied(TWO_PATCHES, mortality={"crowding": "P / 1000"}, model={"max_age": 12})
    found = check(lab, scenario, exact, (1 / 8, 1 / 16), 24, 0.01)
    assert np.isnan(found["stability/period"]) and "without oscillating" in lab.said
    assert found["empty/rate"] == pytest.approx(np.linalg.eigvals(MOVES + BIRTHS).max(), abs=4e-3)


@heavy
def test_without_crowding_two_patches_mix_at_the_gap_between_their_eigenvalues(lab):
    second, first = np.sort(np.linalg.eigvals(MOVES + BIRTHS).real)[-2:]
    check(lab, TWO_PATCHES, complex(second - first), (1 / 8, 1 / 16), 8, 0.01)


def test_at_the_onset_of_cycles_there_is_no_verdict(lab):
    def growth(fertility):
        return leading_root(fished_young(fertility)[1], 2).real

    scenario = fished_young(brentq(growth, 4, 400))[0]
    assert lab.equilibrium(scenario, "--step", 1 / 16)["@stability"] == "undecided"


def test_a_patch_that_has_died_out_decays_at_its_own_rate(lab):
    scenario = varied(
        ONE_PATCH,
        model={"patches": 2},
        mortality={"crowding": "P / 1000"},
        fertility={"native_2": 0.5},
    )
    found = lab.equilibrium(scenario, "--step", 1 / 16)
    exact = brentq(lambda r: 0.5 * laplace(r + 0.5, 0, 6) - 1, -0.4, 0.4)
    assert found["population"][1] < 1e-6
    assert found["stability/rate"] == pytest.approx(exact, rel=2e-3)


def test_twin_patches_that_never_meet_have_no_verdict(lab):
    assert lab.equilibrium(varied(ONE_PATCH, model={"patches": 2}))["@stability"] == "undecided"


def daughters(z):
    """Of CONSTANT_RATES with one litter of one daughter, conceived between the ages 2 and 2.5."""
    return 2 * np.exp(-(z + 0.5) * 2.2) * laplace(z + 2.5, 0, 0.5)


ONE_LITTER = varied(
    CONSTANT_RATES, model={"max_age": 3}, mating={"mother_from": 2, "mother_to": 2.5}
)


@pytest.mark.parametrize("litter, time, verdict", [(10, 66, "stable"), (300, 27, "unstable")])
def test_litters_that_shrink_with_crowding_at_conception(lab, litter, time, verdict):
    def everyone(z):
        return laplace(z + 1, 0, 3) + laplace(z + 0.5, 0, 3)

    def equation(z):
        crowding = np.log(litter * daughters(0)) * np.exp(-0.2 * z) * everyone(z) / everyone(0)
        return daughters(z) / daughters(0) - crowding - 1

    size = f"{litter} * exp(-n/1000)"
    scenario = varied(ONE_LITTER, mating={"sons": size, "daughters": size})
    found = check(lab, scenario, leading_root(equation, 3), (0.05, 0.025), time, 2e-3)
    assert found["@stability"] == verdict
    rare = brentq(lambda r: litter * daughters(r) - 1, 0, 5)
    assert found["empty/rate"] == pytest.approx(rare, rel=2e-3)


@heavy
def test_the_shape_of_a_growing_population_of_two_sexes_settles(lab):
    growth = brentq(lambda r: 2 * daughters(r) - 1, -2, 2)
    exact = leading_root(lambda z: 2 * daughters(z) - 1, 3, but=growth) - growth
    check(lab, ONE_LITTER, exact, (0.05, 0.025), 90, 2e-3)


def test_mating_that_depends_on_the_fathers_age_is_part_of_the_mode(lab):
    mating = {"conception": "2 * exp(8 * (1.25 - a))", "sons": "8 * a / (1 + n/1000)"}
    scenario = varied(
        ONE_LITTER, grid={"step": 0.05}, mating={**mating, "daughters": "9/(1 + n/500)"}
    )
    mode = reported(lab.equilibrium(scenario))
    assert observed(lab, scenario, 60) == pytest.approx(mode, rel=2e-3)


def test_a_population_that_dies_out_has_a_stable_empty_state(lab):
    scenario = varied(ONE_PATCH, fertility={"native": "0.4 / (1 + P/100)"})
    found = lab.equilibrium(scenario)
    assert "@stability" not in found and "the empty state is stable" in lab.said
    few = varied(scenario, history={"start": None, "native_1": "1e-6"})
    people = lab.simulate(few, "--time", 30)["state/population"][:, 0]
    assert np.log(people[-1] / people[-9]) == pytest.approx(found["empty/rate"], rel=1e-4)


def test_a_formula_that_fails_in_an_empty_patch_costs_only_that_verdict(lab):
    history = {"native_1": 1000}
    found = lab.equilibrium(varied(ONE_PATCH, mortality={"crowding": "log(P)/5"}, history=history))
    assert found["@stability"] == "stable"
    assert "empty state is undecided" in lab.said and "[mortality] crowding" in lab.said


@heavy
def test_a_fine_grid_is_judged_on_a_coarser_one(lab):
    scenario = varied(ONE_PATCH, mortality={"crowding": "P / 1000"}, model={"max_age": 4})
    found = lab.equilibrium(varied(scenario, fertility={"native": 1}), "--step", 1 / 128)
    assert found["stability/step"] == 1 / 64 and "at a step of 0.015625" in lab.said
    assert found["stability/rate"] == pytest.approx(-found["population"][0] / 1000, rel=1e-3)


def test_a_factor_multiplies_the_starting_densities_of_its_state(lab, refused):
    scenario = varied("restoration", grid={"step": 0.05}, census={"time": 0.05})
    plain = lab.simulate(scenario)
    factors = {"factor": 0.5, "factor_male": "1 + a"}
    moved = lab.simulate(varied(scenario, history=factors))
    assert moved["history/male"] == pytest.approx(plain["history/male"] * (1 + plain["age"]))
    assert moved["history/female"] == pytest.approx(plain["history/female"] / 2)
    given = lab.write(varied("parity", history={"factor": 2}))
    assert "[history] factor: needs start = equilibrium" in refused("simulate", given)
