"""Answers printed in the literature, for data that cannot be distributed with the project."""

import csv
import io

import h5py
import pytest


def table_of(done):
    return {float(row["age"]): row for row in csv.DictReader(io.StringIO(done.stdout))}


def test_preston_bennett_on_panama(run, samples):
    """UN Manual X, table 174, as the R package MortIndEst computes it."""
    census = samples / "published/panama.csv"
    table = table_of(run("--census", census, "--method", "preston-bennett", "--csv", "-"))
    for age, expected in {10: 57.202, 20: 48.157, 30: 40.772}.items():
        assert float(table[age]["ex"]) == pytest.approx(expected, abs=0.005)


def test_life_table_of_austria(run, samples):
    """Preston, Heuveline and Guillot (2001), p. 49."""
    table = table_of(run("life-table", samples / "published/austria.csv"))
    assert float(table[0]["ex"]) == pytest.approx(72.889, abs=0.001)
    assert float(table[85]["ex"]) == pytest.approx(5.247, abs=0.001)


def test_indices_of_heaping(run, samples, tmp_path):
    """US Census Bureau, SINGAGE. The one census stands in for both dates."""
    header, *rows = (samples / "published/heaped-ages.csv").read_text().splitlines()
    lines = [f"year,{header}"] + [f"{year},{row}" for year in (2000, 2010) for row in rows]
    (tmp_path / "c.csv").write_text("\n".join(lines))
    done = run("--census", "c.csv", "--method", "survival-ratio")
    with h5py.File(tmp_path / "c.result.h5") as result:
        assert result["diagnostics/male/whipple"][0] == pytest.approx(233.87, abs=0.005)
        assert result["diagnostics/male/myers"][0] == pytest.approx(23.628, abs=0.0005)
    assert "233.87" in done.stderr


@pytest.mark.parametrize("with_migration, low", [(True, 0.905), (False, 0.933)])
def test_growth_balance_on_south_africa(run, samples, tmp_path, with_migration, low):
    """IUSSP, Tools for Demographic Estimation. Two R packages differ in the third digit."""
    stem = f"{samples}/published/south-africa"
    migration = ["--migration", f"{stem}-migration.csv"] if with_migration else []
    run("--census", f"{stem}.csv", "--deaths", f"{stem}-deaths.csv", *migration, "-o", "r.h5")
    with h5py.File(tmp_path / "r.h5") as result:
        assert low <= round(result["growth_balance/male/completeness"][()], 3) <= low + 0.0011


@pytest.mark.parametrize("name, within", [("mltper_1x1", 0.015), ("fltper_5x1", 0.03)])
@pytest.mark.parametrize("year", [1841, 1870])
def test_life_tables_of_the_human_mortality_database(run, samples, name, within, year):
    path = samples / f"hmd/GBRTENW/{name}.txt"
    table = table_of(run("life-table", path, "--year", year))
    rows = [line.split() for line in path.read_text().splitlines()]
    printed = [row for row in rows if row[:1] == [str(year)]]
    assert len(printed) == len(table)
    for row, ours in zip(printed, table.values()):
        assert float(ours["ex"]) == pytest.approx(float(row[-1]), abs=within)
