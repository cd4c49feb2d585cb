"""Counts of an unusual shape are fitted, and flawed ones draw a warning that names the flaw."""

import h5py
import numpy as np
import pytest

import stable
from stable import census, heaped, migrated, overstated

SINGLE, TENS = range(101), range(0, 81, 10)


def pair(**options):
    return census(2000, **options), census(2010, **options)


def emptied(rows, *ages):
    return [[*row[:3], 0 if row[2] in ages else row[3]] for row in rows]


SOUND = {
    "a week apart": lambda: (census(2000), census(2000.02)),
    "a year apart": lambda: (census(2000, SINGLE), census(2001, SINGLE)),
    "40 years apart": lambda: (census(1970), census(2010)),
    "80 years apart": lambda: (census(1930), census(2010)),
    "nobody old": lambda: [emptied(rows, "80-84", "85+") for rows in pair()],
    "no children": lambda: [[r for r in rows if r[2] not in ("0-4", "5-9")] for rows in pair()],
    "a hamlet": lambda: pair(births=0.15),
    "a village by single age": lambda: pair(births=2, edges=SINGLE),
    "trillions": lambda: pair(births=1e11),
    "open at 15": lambda: pair(edges=[0, 5, 10, 15]),
    "open at 45": lambda: pair(edges=range(0, 46, 5)),
    "three groups": lambda: pair(edges=[0, 15, 65]),
    "ten-year groups": lambda: pair(edges=TENS),
    "ten-year groups, seven years apart": lambda: (census(2000, TENS), census(2007, TENS)),
    "single ages, then tens": lambda: (census(2000, SINGLE), census(2010, TENS)),
    "uneven, then single": lambda: (census(2000, [0, 1, 5, 15, 25, 45, 65]), census(2010, SINGLE)),
    "males alone": lambda: pair(sexes=["male"]),
}


@pytest.fixture
def fit(run, tmp_path):
    def make(censuses, *options):
        stable.write(tmp_path / "c.csv", *censuses)
        return run("--census", "c.csv", "-o", "r.h5", *options)

    return make


def holds_truth(path):
    with h5py.File(path) as result:
        _, lower, upper = result["summary/male/e0"]
    return lower < stable.expectancy("male") < upper


@pytest.mark.parametrize("name", SOUND)
def test_sound_counts_of_any_shape_give_a_table_that_holds_the_truth(fit, tmp_path, name):
    fit(SOUND[name]())
    with h5py.File(tmp_path / "r.h5") as result:
        assert all(np.isfinite(column).all() for column in result["life_table/male"].values())
    assert holds_truth(tmp_path / "r.h5")


def test_sound_counts_draw_no_warning_and_no_remark_twice(fit):
    done = fit(pair())
    assert done.stderr == ""
    assert done.stdout.count("Kannisto") == done.stdout.count("more than the data") == 1


def test_the_prior_is_not_said_to_decide_what_the_evidence_gives(fit):
    said = fit(pair(spoil=heaped), "--prior", "raw", "--child-mortality", 0.05).stdout
    assert "the evidence bears on ages 0-4" in said and "rates at ages 5" in said
    assert "no births were given" not in said


@pytest.mark.parametrize("years", [5, 10, 14])
@pytest.mark.parametrize("options", [(), ("--prior", "raw")])
def test_misstated_ages_are_not_blamed_on_migration(fit, years, options):
    censuses = [census(2000 + t, spoil=lambda p: heaped(overstated(p))) for t in (0, years)]
    said = fit(censuses, *options).stderr
    assert "likely misstated ages" in said
    assert "immigration" not in said and "emigration" not in said


@pytest.mark.parametrize("share, cause", [(0.4, "immigration"), (-0.3, "emigration")])
def test_migration_draws_one_warning(fit, share, cause):
    said = fit((census(2000), census(2010, spoil=migrated(share))), "--prior", "register").stderr
    (line,) = [line for line in said.splitlines() if cause in line]
    assert f"likely net {cause} of males and females" in line
    assert ("survival ratios are above one" in line) == (share > 0)
    assert "misstated" not in said


def swapped(rows):
    return [[year, "male" if sex == "female" else "female", *rest] for year, sex, *rest in rows]


def redated(rows, year):
    return [[year, *row[1:]] for row in rows]


FLAWED = {
    "the same census twice": lambda: (census(2000), redated(census(2000), 2010)),
    "in reverse order": lambda: (redated(census(2010), 2000), redated(census(2000), 2010)),
    "dated too early": lambda: (census(2000), redated(census(2010), 2005)),
    "dated too late": lambda: (census(2000), redated(census(2010), 2020)),
    "the sexes swapped": lambda: (census(2000), swapped(census(2010))),
    "a twentieth missed": lambda: (census(2000), census(2010, births=9.5e4)),
    "a twentieth gained": lambda: (census(2000), census(2010, births=10.5e4)),
    "overstated ages": lambda: pair(spoil=overstated),
    "the young gone": lambda: (census(2000), census(2010, spoil=migrated(-0.3))),
}


@pytest.mark.parametrize("name", FLAWED)
def test_flawed_counts_give_the_truth_or_a_few_warnings(fit, tmp_path, name):
    warnings = fit(FLAWED[name]()).stderr.splitlines()
    assert len(warnings) <= 3 and (warnings or holds_truth(tmp_path / "r.h5"))


def test_rates_that_fall_with_age_are_named(fit):
    said = fit(pair(spoil=overstated), "--prior", "exact").stderr
    assert "below those at younger ages" in said


def test_an_impossible_expectancy_is_named(fit):
    said = fit((census(2000), census(2010, births=3e4)), "--prior", "exact").stderr
    assert "hardly possible" in said


def test_what_a_prior_takes_for_granted_is_said(fit):
    assert "equally complete and free of migration" in fit(pair(), "--prior", "exact").stdout
    assert "equally complete" not in fit(pair(), "--prior", "exact", "--closed").stdout


@pytest.mark.parametrize("value, warns", [(0.05, False), (0.5, True)])
def test_evidence_that_is_far_off_is_named(fit, value, warns):
    said = fit(pair(spoil=heaped), "--prior", "raw", "--child-mortality", value).stderr
    assert (f"5q0 is {value} contradicts the counts" in said) == warns


def test_other_units_are_named(fit):
    assert "same units" in fit((census(2000), census(2010, births=1e8))).stderr


def test_an_empty_group_is_named_and_not_taken_for_immigration(fit):
    said = fit((emptied(census(2000), "30-34"), census(2010))).stderr
    assert "leaves them out" in said and "immigration" not in said


def test_a_series_says_each_thing_once(fit):
    censuses = [census(year, spoil=heaped) for year in (1980, 1985, 2000, 2005)]
    (line,) = fit(censuses, "--series", "--prior", "raw").stderr.splitlines()
    assert "likely misstated ages" in line
    assert all(line.count(dates) == 1 for dates in ("1980-1985", "1985-2000", "2000-2005"))
