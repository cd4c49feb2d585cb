"""docs/papers.md names only what exists; and the papers' estimates that no other test covers."""

import re

import numpy as np
import pytest

from scenarios import varied
from test_patches import TWO_PATCHES


def rows(root):
    """The names in the columns Function and Test, for each row of each table."""
    for line in (root / "docs/papers.md").read_text().splitlines():
        cells = [cell.strip() for cell in line.split("|")[1:-1]]
        if len(cells) == 4 and cells[0] not in ("Result", "---"):
            yield cells, *(re.findall(r"`([^`]+)`", cell) for cell in cells[2:])


def text_of(folder, pattern):
    return "\n".join(path.read_text() for path in folder.rglob(pattern))


def test_every_function_and_test_in_the_table_of_results_exists(root):
    functions = set(re.findall(r"^\w[\w *]*?\b(\w+)\(", text_of(root / "src", "*.c"), re.M))
    tests = set(re.findall(r"^def (test_\w+)", text_of(root / "tests", "*.py"), re.M))
    units = re.findall(r"^Test\((\w+),\s*(\w+)", text_of(root / "tests", "*.c"), re.M)
    tests |= {"/".join(unit) for unit in units}
    table = list(rows(root))
    assert len(table) > 60
    for cells, named_functions, named_tests in table:
        assert set(named_functions) <= functions, cells
        assert set(named_tests) <= tests, cells
        assert named_tests or (cells[2].startswith("None: ") and not named_functions), cells


FLAT = """
[model]
gestation = 0.5
max_age = 6
[grid]
step = 0.0625
[census]
time = 0.5
birth_series = yes
[mortality]
male = 0.2 / (6 - a)
female = 0.2 / (6 - b)
[mating]
k = 1e-3 * window(a, 0, 5) * window(b, 0, 5)
beta_male = 1
beta_female = 1
[history]
male = 100
female = 80
"""


def test_the_densities_keep_within_their_bounds_and_vanish_at_the_age_limit(lab):
    """Busoni & Prati (2009), Lemma 2.2 and Remark 2.1."""
    most, men, women = 2e-3, 100, 80
    for strip in 1, 2, 3:
        census = lab.simulate(FLAT, "--time", strip / 2)
        men, women = men * (1 + most * women * 36), women * (1 + most * men * (36 + 3))
        for sex, bound in ("male", men), ("female", women):
            density = census[f"census/{sex}"]
            assert 0 < density[:-1].min() and density.max() < bound and density[-1] == 0


@pytest.mark.parametrize("sex, age", [("male", "a"), ("female", "b")])
def test_a_higher_hazard_leaves_fewer_at_every_age(lab, sex, age):
    """Busoni & Prati (2009), Lemma 3.1."""
    before = lab.simulate(FLAT)[f"census/{sex}"]
    higher = {sex: f"0.2 / (6 - {age}) + 0.1 * (1 + sin(3*{age}))"}
    assert np.all(
        lab.simulate(varied(FLAT, mortality=higher))[f"census/{sex}"][1:-1] < before[1:-1]
    )


def test_harmonic_mating_bounds_the_births_and_the_males(lab):
    """Busoni & Palczewski (2000), Lemmas 1 and 2 and the Corollary, with K = 2."""
    scenario = varied(FLAT, model={"mating": "harmonic"}, mating={"k": "1 * (a > 0)"})
    men, women = 600, 480
    for strip in 1, 2, 3:
        census = lab.simulate(scenario, "--time", strip / 2)
        assert census["births/male"][-1] <= 2 * men * women / (men + women)
        men, women = (np.trapz(census[f"census/{s}"], census["age"]) for s in ("male", "female"))
        assert men < 600 * (1 + 2 * 0.5) ** strip


def test_births_and_growth_of_the_patches_are_bounded_by_the_highest_fertility(lab):
    """Arino & Smith (1999), (2.15), (2.36) and Corollary 1, with the highest fertility 2."""
    census = lab.simulate(TWO_PATCHES, "--step", 0.125)
    people = census["state/population"].sum(axis=1)
    assert np.all(census["births/female"].sum(axis=0) < 2 * people)
    assert np.all(people <= people[0] * np.exp(2 * census["state/time"]))
    assert min(values.min() for path, values in census.items() if "/by_duration" in path) >= 0
