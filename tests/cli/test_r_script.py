"""scripts/read-result.R gives R the numbers that the command wrote."""

import csv
import os
import shutil
import subprocess

import pytest


@pytest.fixture
def rscript(program, tmp_path):
    def call(*arguments):
        return subprocess.run(
            ["Rscript", *map(str, arguments)],
            cwd=tmp_path,
            env={**os.environ, "INVMORT_PROGRAM": str(program)},
            capture_output=True,
            text=True,
        )

    if shutil.which("Rscript") is None or call("-e", "library(hdf5r)").returncode != 0:
        pytest.skip("R with hdf5r is not installed")
    return call


@pytest.fixture
def script(root):
    return root / "scripts/read-result.R"


def test_it_prints_the_life_expectancies_of_the_csv(rscript, script, root, tmp_path):
    census = shutil.copy(root / "data/denmark/population.csv", tmp_path / "it's Denmark.csv")
    done = rscript(script, "--census", census, "--from", 2005, "--to", 2010, "--csv", "t.csv")
    assert done.returncode == 0, done.stderr
    heading, *rows = (line.split() for line in done.stdout.splitlines())
    printed = {(row[0], row[1]): row[heading.index("ex")] for row in rows}
    with open(tmp_path / "t.csv") as file:
        written = {(row["sex"], row["age"]): row["ex"] for row in csv.DictReader(file)}
    for key in [(sex, age) for sex in ["male", "female"] for age in ["15", "65"]]:
        assert float(printed[key]) == pytest.approx(float(written[key]), rel=1e-6)


def test_a_session_reads_a_result_with_one_sex_given(rscript, script, run, root):
    scenario = root / "data/scenarios/human.ini"
    run("simulate", scenario, "--known", "male", "--noise", 1e-4, "-o", "c.h5")
    run("--census", "c.h5", "-o", "r.h5")
    done = rscript(
        "-e",
        f"source('{script}'); r <- read_result('r.h5'); t <- r$life_table;"
        "cat(r$method, r$converged, nrow(r$hazard), tapply(is.na(t$ex_lower), t$sex, all),"
        "tapply(t$age, t$sex, is.unsorted))",
    )
    assert done.stdout == "strip TRUE 842 FALSE TRUE FALSE FALSE", done.stderr


def test_it_passes_on_failure_and_lack_of_convergence(rscript, script, census):
    done = rscript(script, "--census", "absent.csv")
    assert done.returncode == 1 and "absent.csv" in done.stderr
    assert rscript(script, "--census", census, "--max-sweeps", 1).returncode == 3
