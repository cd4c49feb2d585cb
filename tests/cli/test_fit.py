"""The estimator for real counts, through the command."""

import csv
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import h5py
import numpy as np
import pytest

Run = Callable[..., "subprocess.CompletedProcess[str]"]


def write_stationary(folder: Path, persons: float = 1e5, growth: float = 1.0) -> None:
    """Women under Gompertz's law, counted twice in five-year groups; the second count is
    multiplied by `growth`."""
    age = (np.arange(12000) + 0.5) / 100
    lived = np.add.reduceat(np.exp(-5e-4 * np.expm1(0.09 * age)) / 100, np.arange(19) * 500)
    labels = [f"{a}-{a + 4}" for a in range(0, 90, 5)] + ["90+"]
    rows = [
        f"{year},female,{label},{persons * factor * count}"
        for year, factor in ((2000, 1.0), (2010, growth))
        for label, count in zip(labels, lived)
    ]
    (folder / "census.csv").write_text("\n".join(["year,sex,age,population", *rows, ""]))


def test_counts_are_fitted_by_default(run: Run, tmp_path: Path) -> None:
    write_stationary(tmp_path)
    done = run("--census", "census.csv", "--closed", "--csv", "-", "-o", "result.h5")
    rows = list(csv.DictReader(done.stdout.splitlines()))
    assert [int(row["age"]) for row in rows] == list(range(111))
    for age in (50, 65, 80):
        truth = 5e-4 * (np.exp(0.09 * (age + 1)) - np.exp(0.09 * age))
        assert float(rows[age]["mx"]) == pytest.approx(truth, rel=0.02)
        assert float(rows[age]["mx_lower"]) < truth < float(rows[age]["mx_upper"])
    with h5py.File(tmp_path / "result.h5") as result:
        assert result.attrs["method"] == "fit"
        assert list(result["mu"]) == ["female", "female_lower", "female_upper"]
        assert np.abs(result["diagnostics/female/residual"][:]).max() < 0.01


def test_a_new_border_is_named_and_coverage_undoes_it(run: Run, tmp_path: Path) -> None:
    write_stationary(tmp_path, growth=1.2)
    assert "change of territory" in run("--census", "census.csv").stderr
    assert run("--census", "census.csv", "--coverage", "1.2").stderr == ""


@pytest.mark.parametrize("growth", [1e-3, 1.0, 1e3])
@pytest.mark.parametrize("persons", [1e-3, 1.0, 1e8])
def test_wrong_units_give_a_possible_table_or_a_cause(
    run: Run, tmp_path: Path, persons: float, growth: float
) -> None:
    write_stationary(tmp_path, persons, growth)
    done = run("--census", "census.csv", "--csv", "-", status=None)
    if done.returncode == 1:
        assert "units" in done.stderr
    else:
        rows = list(csv.DictReader(done.stdout.splitlines()))
        assert len(rows) == 111
        assert all(0 <= float(row["qx"]) <= 1 and float(row["ex_lower"]) > 0 for row in rows)


def regroup(source: Path, target: Path, open_age: int) -> None:
    """A census by single age, rewritten in five-year groups up to an open one."""
    counts: Counter[str] = Counter()
    for row in csv.DictReader(source.read_text().splitlines()):
        age = int(row["age"].rstrip("+")) // 5 * 5
        label = f"{age}-{age + 4}" if age < open_age else f"{open_age}+"
        counts[f"{row['year']},{row['sex']},{label}"] += int(row["population"])
    rows = [f"{group},{count}" for group, count in counts.items()]
    target.write_text("\n".join(["year,sex,age,population", *rows, ""]))


@pytest.mark.parametrize("open_age", [50, 65, 75])
def test_danish_intervals_hold_e65_with_a_low_open_age(
    run: Run, root: Path, tmp_path: Path, open_age: int
) -> None:
    denmark = root / "data" / "denmark"
    regroup(denmark / "population.csv", tmp_path / "census.csv", open_age)
    held = 0
    for year in range(1975, 2006, 5):
        dates = ("--from", str(year), "--to", str(year + 5))
        compare = ("--compare", str(denmark / "deaths.csv"))
        done = run("--census", "census.csv", *dates, *compare, "-o", "result.h5")
        assert ("fall back on the model life table" in done.stdout) == (open_age <= 65)
        for line in done.stdout.splitlines():
            if " e65 " in line:
                cells = line.split()
                held += float(cells[3]) <= float(cells[-1]) <= float(cells[5])
        with h5py.File(tmp_path / "result.h5") as result:
            assert not result["life_table/male/data_share"][open_age:].any()
    assert held >= 13
