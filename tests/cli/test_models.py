"""What the companion models have in common: options, censuses, inversion, studies and reports."""

import os

import h5py
import numpy as np
import pytest

from scenarios import varied

# Each shipped scenario, with a coarser step for the tests that need no accuracy.
COARSE = {"parity": 1, "restoration": 0.05, "restoration-extinct": 0.05, "patches": 0.125}
every_model = pytest.mark.parametrize("name", COARSE)


def coarse(name, **sections):
    return varied(name, grid={"step": COARSE[name]}, **sections)


def error_of(census, result, sex="female"):
    """Relative, away from the first 2% and the last 20% of the ages."""
    age = census["age"]
    inside = (age >= 0.02 * age[-1]) & (age <= 0.8 * age[-1])
    return (result[f"mu/{sex}"] / census[f"truth/{sex}"] - 1)[..., inside]


@pytest.mark.skipif("INVMORT_SANITIZED" in os.environ, reason="slow; others run the same code")
@every_model
def test_a_shipped_scenario_inverts_to_within_one_percent(lab, name):
    step = ("--step", 1 / 16) if name == "patches" else ()  # its own takes half a minute
    census = lab.simulate(varied(name), "--refine", 2, *step)
    result = lab.invert("--smoothing", "none")
    assert "warning" not in lab.said
    for sex in {"male", "female"} if "restoration" in name else {"female"}:
        assert np.abs(error_of(census, result, sex)).max() < 0.01
    people = [v for path, v in census.items() if path.endswith("density") or "/by_" in path]
    assert min(map(np.min, people)) >= 0
    with h5py.File(lab.folder / "census.h5") as file:
        assert file["model"].attrs["kind"] == name.split("-")[0]


@every_model
def test_a_study_shows_second_order(lab, name):
    steps = f"step={COARSE[name]},{COARSE[name] / 2}"
    scenario = lab.write(varied(name))
    options = ("--vary", steps, "--smoothing", "none", "--given-series")
    study = lab.command("study.h5", "study", scenario, *options)
    assert study["female/slope/census_error"] == pytest.approx([2], abs=0.1)
    assert study["female/worst"][-1] < 1e-3


@every_model
@pytest.mark.parametrize("noise", ["binomial", 1e-4])
def test_smoothing_recovers_the_hazard_from_noise(lab, name, noise):
    options = ("--noise", noise, "--population", 1e9)
    census = lab.simulate(coarse(name), *options, "--seed", 1)
    assert 1e-6 < np.sqrt(np.mean(error_of(census, lab.invert()) ** 2)) < 0.05
    other = lab.simulate(coarse(name), *options, "--seed", 2)
    assert not np.array_equal(other["census/female"], census["census/female"])


@every_model
def test_a_population_rescales_the_census_and_keeps_its_shape(lab, name):
    plain = lab.simulate(coarse(name))
    scaled = lab.simulate(coarse(name), "--population", 5000)
    assert scaled["state/population"][0].sum() == pytest.approx(5000)
    factor = 5000 / plain["state/population"][0].sum()
    for path in "census/female", "history/female", "births/female":
        assert scaled[path] == pytest.approx(factor * plain[path])


@every_model
def test_refining_keeps_every_other_node_of_the_finer_run(lab, name):
    fine = lab.simulate(coarse(name), "--step", COARSE[name] / 2)
    thinned = lab.simulate(coarse(name), "--refine", 2)
    for path, values in thinned.items():
        if path.startswith(("census/", "births/", "truth/", "model/", "history/female")):
            assert values == pytest.approx(fine[path][..., ::2], rel=1e-12), path


@every_model
def test_stronger_mating_gives_more_births(lab, name):
    weak, strong = (lab.equilibrium(coarse(name), "--mating-strength", k) for k in (1, 1.2))
    figure = "births" if weak["growth_rate"] == 0 else "growth_rate"
    assert np.all(strong[figure] > weak[figure])


@pytest.mark.parametrize("name", ["parity", "restoration"])
def test_rates_too_fast_for_the_step_are_warned_of(lab, name):
    for command in lab.simulate, lab.equilibrium:
        command(coarse(name), "--mating-strength", 10)
        assert "faster than the step resolves" in lab.said


@every_model
def test_a_result_is_drawn_and_reproduced(lab, name):
    lab.simulate(coarse(name))
    first = lab.invert("--report", "report.html")
    assert "Mortality by age" in (lab.folder / "report.html").read_text()
    again = lab.command("again.h5", "--census", "result.h5")
    assert np.array_equal(again["mu/female"], first["mu/female"], equal_nan=True)


@pytest.mark.parametrize(
    "name, section, key, value",
    [
        ("parity", "model", "max_parity", 2.5),
        ("parity", "model", "max_parity", 1e9),
        ("parity", "grid", "step", 0.005),
        ("parity", "census", "time", 2e5),
        ("parity", "census", "known", "female"),
        ("parity", "fertility", "first", "0.2 - a/100"),
        ("parity", "fertility", "order_7", 0.1),
        ("parity", "policy", "beta_2", "1 - t/5"),
        ("parity", "history", "parity_1", 1),
        ("restoration", "model", "gestation", 0),
        ("restoration", "model", "recovery", 0.13),
        ("restoration", "model", "recovery", 5),
        ("restoration", "grid", "step", 0.001),
        ("restoration", "mating", "mother_to", 0.2),
        ("restoration", "mating", "mother_to", 4),
        ("restoration", "mating", "sons", None),
        ("restoration", "mortality", "male", "n"),
        ("patches", "model", "patches", 0),
        ("patches", "model", "patches", 1e6),
        ("patches", "grid", "step", 0.001),
        ("patches", "migration", "native_1_to_1", 1),
        ("patches", "migration", "native_1_to_4", 1),
        ("patches", "mortality", "native_2", None),
        ("patches", "mortality", "crowding", "P4"),
    ],
)
def test_an_impossible_scenario_is_refused_by_its_key(lab, refused, name, section, key, value):
    scenario = lab.write(varied(name, **{section: {key: value}}))
    assert f"[{section}] {key}:" in refused("simulate", scenario)
    assert not list(lab.folder.glob("*.h5"))


@pytest.mark.parametrize(
    "name, path, values",
    [
        ("patches", "model/emigration", np.zeros((2, 97))),
        ("patches", "census/female", np.ones(97)),
        ("patches", "births/female", np.ones(17)),
        ("restoration", "model/crowding_male", -np.ones(81)),
        ("parity", "births/female", None),
    ],
)
def test_a_damaged_census_is_refused_by_its_path(lab, refused, name, path, values):
    lab.simulate(coarse(name))
    with h5py.File(lab.folder / "census.h5", "r+") as file:
        del file[path]
        if values is not None:
            file[path] = values
    assert path in refused("--census", "census.h5", "--given-series")
