"""Ages at which a census counts nobody: past an age limit, or not yet reached."""

import h5py
import numpy as np
import pytest

SCENARIO = """
[model]
gestation = 1
max_age = 30
{limit}
[grid]
step = 0.125
[census]
time = 4
[mortality]
male = {male}
female = 0.05 + 0.0005*b^2
[mating]
k = 4e-5*{mating}
beta_male = 0.5
beta_female = 0.5
[history]
male = {history}
female = {female_history}
"""


@pytest.fixture
def invert(run, tmp_path):
    def of(*options, limit="", male="0.05 + 0.0005*a^2", history="1000", mating=None):
        text = SCENARIO.format(
            limit=limit,
            male=male,
            mating=mating or "window(a, 2, 20)*window(b, 2, 15)",
            history=history,
            female_history=history.replace("a", "b"),
        )
        (tmp_path / "s.ini").write_text(text)
        run("simulate", "s.ini", *options, "-o", "c.h5")
        said = run("--census", "c.h5", "-o", "r.h5").stderr
        with h5py.File(tmp_path / "r.h5") as result:
            found = {name: result[f"diagnostics/male/{name}"][()] for name in ERRORS}
            return said, result["summary/male/e0"][...], found

    return of


ERRORS = "worst_error", "worst_step_error"


@pytest.mark.parametrize("limit", [24, 24.3, 29.5])
def test_life_ends_at_a_sexs_own_limit(invert, limit):
    _, e0, _ = invert(limit=f"max_age_male = {limit}", male="0.05")
    assert e0 == pytest.approx(np.full(3, -np.expm1(-0.05 * limit) / 0.05), abs=2e-3)


def test_a_young_population_has_no_limit_and_so_no_life_expectancy(invert):
    said, e0, found = invert(history="1000*(a < 8 + t)")
    assert "ex is unknown" in said and np.isnan(e0[0])
    assert found["worst_error"] < 0.01


def test_a_jump_between_cohorts_is_no_coarse_step(invert):
    said, _, found = invert("--refine", 4, history="500 + 500*(a < 8 + t)")
    assert "too coarse" not in said and found["worst_step_error"] < 0.01


def test_the_steps_error_is_no_negative_mortality(invert):
    box = "(a >= 5 && a <= 20 && b >= 4 && b < 15)"
    said, _, _ = invert("--refine", 2, male="0.05*(a >= 3)", mating=box)
    assert "negative" not in said
