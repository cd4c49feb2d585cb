"""The inversion by laws where rates begin abruptly, and where the laws give no solution."""

import h5py
import numpy as np
import pytest

from scenarios import varied

HUMAN = """
[model]
kind = parity
max_age = 60
max_parity = 3
[grid]
step = 0.5
[census]
time = 20
[mortality]
female = 0.002 + 4e-5*exp(0.09*a)
[fertility]
first = 0.15*(a>=18 && a<45)
later = 0.12*(a>=18 && a<45)
[history]
female = 1000*exp(-0.02*a)
"""
ANIMAL = varied(
    HUMAN,
    model={"max_age": 20},
    grid={"step": 0.25},
    census={"time": 6},
    mortality={"female": "0.05 + 0.0008*a^2"},
    fertility={"first": "0.6*(a>=3 && a<12)", "later": "0.5*(a>=3 && a<12)*(1 - exp(-s))"},
    policy={"spacing": 1},
)
EMPTY_PATCH = """
[model]
kind = patches
patches = 2
max_age = 8
[grid]
step = 0.125
[census]
time = 3
[mortality]
native_1 = 0.3 + 0.02*a^2
native_2 = 0.2 + 0.5*exp(-a)
crowding = 2e-5*P
[fertility]
native = 1.2*(a>2)*(a<7)
[migration]
native = 0.2
[history]
native_1 = 2000*exp(-0.4*a)
native_2 = 0
"""


def true_error(census, result):
    inside = result["age"] <= 0.9 * result["age"][-1]
    return np.nanmax(np.abs(result["mu/female"] / census["truth/female"] - 1)[..., inside])


def series_used(lab):
    with h5py.File(lab.folder / "result.h5") as file:
        return file["diagnostics"].attrs["series"]


@pytest.mark.parametrize(
    "scenario",
    [HUMAN, ANIMAL, varied(HUMAN, fertility={"first": "0.5*(a>=22 && a<24)"})],
    ids=["human", "animal", "narrow"],
)
def test_nobody_is_lost_where_a_fertility_begins_abruptly(lab, scenario):
    census = lab.simulate(scenario, "--refine", 2)
    result = lab.invert("--smoothing", "none")
    assert series_used(lab) == "laws" and true_error(census, result) < 0.01


@pytest.mark.parametrize(
    "scenario",
    [
        varied("restoration-extinct", grid={"step": 0.05}),
        varied(HUMAN, fertility={"later": "0.3*(a>=18 && a<45)"}, policy={"spacing": 2}),
        varied(HUMAN, fertility={"first": "0.15*(a>=17.3 && a<44.1)"}),
    ],
    ids=["short mating", "spacing", "edge between nodes"],
)
def test_the_stated_error_allows_for_interpolating_the_state(lab, scenario):
    census = lab.simulate(scenario, "--refine", 2)
    result = lab.invert("--smoothing", "none")
    assert series_used(lab) == "laws"
    assert true_error(census, result) < 3 * result["diagnostics/female/worst_step_error"]


def test_the_level_of_the_births_is_free_if_the_hazard_varies_in_time(lab):
    census = lab.simulate(varied(ANIMAL, mortality={"female": "0.05*(1 + 0.2*t) + 0.0008*a^2"}))
    result = lab.invert()
    assert series_used(lab) == "laws" and "warning: mortality varies in time" in lab.said
    assert abs(result["diagnostics/female/birth_level"] - 1) > 1e-4
    assert true_error(census, result) < 0.05


def test_the_series_are_used_if_the_laws_give_no_solution(lab):
    """Migrants live in the second patch at ages at which it has no natives."""
    census = lab.simulate(EMPTY_PATCH)
    result = lab.invert()
    assert series_used(lab) == "given" and "warning: the laws gave no solution (" in lab.said
    assert "does not reproduce" not in lab.said and true_error(census, result) < 0.01


@pytest.mark.parametrize("path", ["births", "model/emigration", "model/crowding_female"])
def test_series_that_lack_a_part_do_not_stand_in_for_the_laws(lab, run, path):
    lab.simulate(EMPTY_PATCH)
    with h5py.File(lab.folder / "census.h5", "r+") as file:
        del file[path]
    run("--census", "census.h5", "-o", "result.h5", status=3)
    assert series_used(lab) == "laws"
