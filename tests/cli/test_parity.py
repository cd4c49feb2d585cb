"""The parity model, against closed forms. Numbers in brackets: Chan & Guo (1991)."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.linalg import expm
from scipy.optimize import brentq
from scipy.stats import gamma, poisson

from scenarios import varied

NO_POLICY = {"spacing": None, "beta_3": None, "beta_4": None}

# Between the ages 15 and 45, births are a Poisson process.
POISSON = """
[model]
kind = parity
max_age = 50
max_parity = 20
[grid]
step = 0.25
[census]
time = 5
[mortality]
female = 0.01
[fertility]
first = 0.1 * (a > 15 && a < 45)
later = 0.1 * (a > 15 && a < 45)
girls = 0.5
[history]
female = 1000 * exp(-0.03*a)
"""
AT_45 = 180


def test_rates_that_ignore_parity_give_lotkas_equation(lab):
    def daughters(growth):
        return quad(lambda a: 0.05 * np.exp(-(growth + 0.01) * a), 15, 45)[0]

    found = lab.equilibrium(POISSON)
    growth = brentq(lambda r: daughters(r) - 1, -1, 1)
    assert found["growth_rate"] == pytest.approx(growth, abs=1e-7)
    assert found["net_reproduction"] == pytest.approx(daughters(0), rel=1e-6)
    assert found["critical/factor"] == pytest.approx(1 / daughters(0), rel=1e-6)


def test_the_ratios_and_the_indices_are_those_of_a_poisson_process(lab):
    census = lab.simulate(POISSON)
    shares = poisson.pmf(np.arange(21), 1.5)
    at_30 = {path[14:]: v[..., 120] for path, v in census.items() if np.shape(v)[-1:] == (201,)}
    assert at_30["parity_ratio"] == pytest.approx(shares, abs=1e-4)  # (20)
    assert at_30["fertility_by_order"] == pytest.approx(0.1 * shares[:-1], abs=1e-5)  # (12)
    assert at_30["progression"] == pytest.approx(np.full(20, 0.1))  # (13)
    assert at_30["fertility"] == pytest.approx(0.1)  # (14)
    assert census["state/indices/total_fertility"] == pytest.approx(3)  # (15)


@pytest.mark.parametrize("spacing", [3, 2.6])
def test_a_least_interval_delays_each_later_birth(lab, spacing):
    census = lab.simulate(varied(POISSON, policy={"spacing": spacing}))
    at_least = np.cumsum(census["state/indices/parity_ratio"][::-1, AT_45])[::-1]
    order = np.arange(1, 21)
    expected = gamma.cdf(3 - 0.1 * spacing * (order - 1), order)
    assert at_least[1:] == pytest.approx(expected, abs=1e-4)


def test_a_policy_on_birth_order_stops_at_that_parity(lab):
    census = lab.simulate(varied(POISSON, policy={"max_births": 2}))
    expected = [poisson.pmf(0, 3), poisson.pmf(1, 3), poisson.sf(1, 3)] + [0] * 18
    assert census["state/indices/parity_ratio"][:, AT_45] == pytest.approx(expected, abs=1e-4)


def test_the_time_since_the_last_birth_advances_with_age(lab):
    history = {"female": None, "parity_0": 0, "parity_1": "100 * (s < 1)"}
    census = lab.simulate(varied(POISSON, history=history))
    at_30 = census["state/parity_1/by_duration"][120]
    since = census["state/parity_1/duration"]
    assert at_30 == pytest.approx(25 * np.exp(-0.11 * 5) * ((since >= 5) & (since < 6)))


def test_the_sum_over_parities_obeys_mckendricks_equation(lab):
    census = lab.simulate(varied("parity"))
    age, steps = census["age"], 40
    hazard = 0.025 * (1 - np.exp(-0.8 * age)) + 0.0005 * age + 2e-5 / 0.098 * np.expm1(0.098 * age)
    survival = np.exp(-hazard)
    entered = np.append(census["births/female"][:0:-1], 1e5 * np.exp(-0.02 * age[:-steps]))
    women = sum(census[f"state/parity_{n}/density"] for n in range(7))
    assert women == pytest.approx(entered * survival, rel=1e-10)
    girls = 0.488 * np.trapz(census["state/indices/fertility"] * women, age)
    assert census["births/female"][-1] == pytest.approx(girls, rel=1e-3)


def test_a_long_run_grows_at_the_root_of_f(lab):
    scenario = varied("parity", grid={"step": 1}, census={"time": 900})
    births = lab.simulate(scenario)["births/female"]
    reached = np.log(births[-2] / births[-32]) / 30
    assert reached == pytest.approx(lab.equilibrium(scenario)["growth_rate"], abs=1e-8)


def test_a_run_from_the_stable_state_keeps_its_shape(lab):
    scenario = varied("parity", policy=NO_POLICY, history={"start": "equilibrium"})
    found, census = lab.equilibrium(scenario), lab.simulate(scenario)
    expected = found["state/parity_3/by_duration"] * np.exp(10 * found["growth_rate"])
    assert census["state/parity_3/by_duration"] == pytest.approx(expected, rel=1e-9)


def test_growth_rises_through_zero_at_the_critical_fertility(lab):
    def with_last_control(beta):
        policy = {**NO_POLICY, "beta_3": repr(float(beta))}
        return lab.equilibrium(varied("parity", model={"max_parity": 3}, policy=policy))

    critical = with_last_control(1)["critical/control"][-1]
    below, on, above = (with_last_control(critical * k)["growth_rate"] for k in (0.9, 1, 1.1))
    assert below < -1e-5 and abs(on) < 1e-11 and above > 1e-5  # so (45) is printed reversed


def children(controls):
    """The births by order to age 45 in POISSON, from the chain of parities with deaths."""
    rates = 0.1 * np.array(controls)
    chain = np.diag(-rates - 0.01) + np.diag(rates[:-1], -1)
    exposure = np.linalg.solve(chain, expm(30 * chain) - np.eye(len(rates)))[:, 0]
    return np.exp(-0.15) * rates @ exposure


def test_the_surface_of_critical_fertilities_is_that_of_the_chain_of_parities(lab):
    def critical(*first):
        def surplus(later):
            return 0.8 * children([*first, later, later]) - 1

        return brentq(surplus, 0, 1) if surplus(0) < 0 < surplus(1) else np.nan

    policy = {"beta_2": 0.3, "max_births": 4}  # the surface sets the controls itself
    scenario = varied(POISSON, model={"max_parity": 5}, fertility={"girls": 0.8}, policy=policy)
    found = lab.equilibrium(scenario)
    expected = [
        [critical(x, y) for y in found["critical/beta_2"]] for x in found["critical/beta_1"]
    ]
    assert 10 < np.isfinite(expected).sum() < 90
    assert found["critical/surface"] == pytest.approx(np.array(expected), abs=2e-4, nan_ok=True)
    lab.run("report", "equilibrium.h5", "-o", "report.html")
    assert "The surface, from above" in (lab.folder / "report.html").read_text()


def test_with_two_orders_the_surface_is_a_curve(lab):
    scenario = varied(POISSON, model={"max_parity": 2}, fertility={"girls": 0.9})
    found = lab.equilibrium(scenario)
    points = [p for p in zip(found["critical/beta_1"], found["critical/surface"]) if p[1] > 0]
    assert len(points) > 3
    assert [0.9 * children(p) for p in points] == pytest.approx(np.ones(len(points)), abs=1e-4)
    lab.run("report", "equilibrium.h5", "-o", "report.html")
    assert "Zero growth" in (lab.folder / "report.html").read_text()


def test_one_child_cannot_replace_a_mother(lab):
    found = lab.equilibrium(varied(POISSON, model={"max_parity": 3}, policy={"max_births": 1}))
    assert found["growth_rate"] < 0 and np.isnan(found["critical/factor"])
    assert np.isnan(lab.equilibrium(POISSON, "--mating-strength", 0)["growth_rate"])


def test_the_women_can_be_counted_in_age_groups(lab):
    census = lab.simulate(varied("parity"), "--groups", 1, "--birth-series")
    result = lab.invert("--method", "strip")
    truth = np.interp(np.arange(20, 80) + 0.5, census["truth/age"], census["truth/female"])
    assert result["life_table/female/mx"][20:80] == pytest.approx(truth, rel=0.01)


@pytest.mark.parametrize("key", ["female", "period"])
def test_mortality_may_depend_on_time(lab, key):
    """By (18), with mu = 0.01 + 0.002 a t, integrated along each cohort."""
    mortality = {"female": "0.01 + 0.002*a*t"} if key == "female" else {"period": "0.002*a*t"}
    scenario = varied(POISSON, model={"max_parity": 3}, mortality=mortality)
    errors = []
    for step in 0.5, 0.25:
        census = lab.simulate(scenario, "--step", step)
        older = census["age"] >= 5
        start = census["age"][older] - 5
        lost = 0.05 + 0.002 * (start * 5**2 / 2 + 5**3 / 3)
        exact = 1000 * np.exp(-0.03 * start - lost)
        errors.append(np.abs(census["census/female"][older] / exact - 1).max())
    assert errors[1] < 1e-4 and np.log2(errors[0] / errors[1]) == pytest.approx(2, abs=0.05)


def test_a_known_change_in_time_is_not_taken_for_the_hazard(lab):
    census = lab.simulate(
        varied("parity", mortality={"period": "0.01 * exp(-t/4 - a/30)"}), "--step", 0.5
    )
    assert "warning" not in lab.said
    found = lab.invert("--smoothing", "none")["mu/female"]
    assert found[4:160] == pytest.approx(census["truth/female"][4:160], rel=1e-3)


def test_an_unknown_change_in_time_leaves_only_the_cohorts_survival(lab):
    hazard = "(0.001 + 2e-5*exp(0.098*a)) * (1 - 0.02*t)"
    census = lab.simulate(varied("parity", mortality={"female": hazard}), "--step", 1)
    assert "varies in time, by up to 10%" in lab.said
    age = census["age"]
    assert census["truth/female"] == pytest.approx(0.9 * (0.001 + 2e-5 * np.exp(0.098 * age)))
    survival = np.exp(-0.001 * age - 2e-5 / 0.098 * np.expm1(0.098 * age))  # under t = 0
    assert census["history/female"][0] == pytest.approx(1e5 * np.exp(-0.02 * age) * survival)
    error = lab.invert()["mu/female"][2:80] / census["truth/female"][2:80] - 1
    assert 0.01 < np.abs(error).max() < 0.25
    assert "model/excess_female" not in census and "model/crowding_female" not in census


def test_the_equilibrium_holds_mortality_at_the_census_time(lab):
    small = varied(POISSON, model={"max_parity": 2})
    later = lab.equilibrium(varied(small, mortality={"female": "0.01 + 0.002*t", "period": 0.003}))
    same = lab.equilibrium(varied(small, mortality={"female": 0.023}))
    assert later["growth_rate"] == pytest.approx(same["growth_rate"], rel=1e-10)
