"""Real counts against registered deaths."""

import csv
import io

import h5py
import numpy as np
import pytest

SEXES = ("male", "female")


@pytest.fixture
def pair(root):
    folder = root / "data/denmark"
    files = ("--census", folder / "population.csv", "--births", folder / "births.csv")
    return lambda year: (*files, "--from", year, "--to", year + 5)


def registered_e65(root, sex, years):
    """From deaths over exposure, with a constant hazard in each year of age."""
    totals = np.zeros((2, 100))
    with open(root / "data/denmark/deaths.csv") as file:
        for row in csv.DictReader(file):
            if row["sex"] == sex and int(row["year"]) in years:
                age = int(row["age"].rstrip("+"))
                totals[:, age] += float(row["deaths"]), float(row["exposure"])
    rates = (totals[0] / totals[1])[65:]
    alive = np.exp(-np.append(0, np.cumsum(rates[:-1])))
    return ((alive - np.append(alive[1:], 0)) / rates).sum()


def test_strip_e65_is_close_to_registered_deaths(run, root, pair):
    errors = []
    for year in range(1974, 2009, 4):
        table = run(*pair(year), "--method", "strip", "--csv", "-").stdout
        for row in csv.DictReader(io.StringIO(table)):
            if row["age"] == "65":
                registered = registered_e65(root, row["sex"], range(year, year + 5))
                errors.append(float(row["ex"]) - registered)
    assert len(errors) == 18 and np.abs(errors).mean() < 0.15


def test_the_comparison_stands_beside_the_estimate(run, root, pair, tmp_path):
    done = run(*pair(2000), "--compare", root / "data/denmark/deaths.csv", "-o", "r.h5")
    with h5py.File(tmp_path / "r.h5") as result:
        compared = result["comparison/male/ex"][65]
    assert compared == pytest.approx(registered_e65(root, "male", range(2000, 2005)), abs=0.02)
    assert any("e65" in line and f"{compared:.2f}" in line for line in done.stdout.splitlines())


def test_an_imported_census_inverts_as_its_tables_do(run, pair):
    run("import", *pair(1990), "-o", "c.h5")
    assert run("--census", "c.h5", "--csv", "-").stdout == run(*pair(1990), "--csv", "-").stdout


def test_a_scenario_takes_a_real_life_table_and_fertility(run, root, tmp_path):
    ages = np.arange(15, 50)
    rates = 0.12 * np.exp(-(((ages - 29.5) / 7) ** 2))
    lines = "".join(f"2010,{age},{rate:.6f}\n" for age, rate in zip(ages, rates))
    (tmp_path / "asfr.csv").write_text("Year,Age,ASFR\n" + lines)
    text = (root / "data/scenarios/denmark.ini").read_text()
    text = text.replace("fertility = 0.148 * window(b, 10, 50)\n", "")
    text = text.replace("../", f"{root}/data/").replace("[data]", "[data]\nfertility = asfr.csv")
    (tmp_path / "s.ini").write_text(text)
    run("simulate", "s.ini", "--noise", 0, "--time", 3, "-o", "c.h5")
    run("--census", "c.h5", "--method", "strip", "-o", "r.h5")
    with h5py.File(tmp_path / "c.h5") as census, h5py.File(tmp_path / "r.h5") as result:
        born = sum(census[f"births/{sex}/count"][2] for sex in SEXES)
        women = census["second/female/count"][:]
        assert born == pytest.approx(rates @ women[ages], rel=0.01)
        for sex in SEXES:
            e65 = result[f"life_table/{sex}/ex"][65]
            assert e65 == pytest.approx(registered_e65(root, sex, [2010]), abs=0.05)
