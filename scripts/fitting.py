"""Runs the program on censuses, under a prior that was learnt without its country."""

import csv
import os
import subprocess
import tempfile
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import h5py
import numpy as np

import world
from populations import SEXES, Array, Pair

COLUMNS = ("mx", "mx_lower", "mx_upper", "ex", "ex_lower", "ex_upper")


@dataclass(frozen=True)
class Fit:
    status: int
    message: str
    table: dict[str, Array]  # by sex and age; empty if the program refused
    without_cohorts: dict[str, Array]  # e0, e65 and mx, by sex


def labels(ages: Array) -> list[str]:
    closed = [f"{a:g}" if b == a + 1 else f"{a:g}-{b - 1:g}" for a, b in zip(ages, ages[1:])]
    return [*closed, f"{ages[-1]:g}+"]


def tables(pair: Pair) -> dict[str, list[str]]:
    """The lines of each input file, by the option that names it."""
    files = {"census": ["date,sex,age,population"]}
    for date, ages, counts in zip(pair.dates, pair.ages, pair.population):
        for sex, row in zip(SEXES, counts):
            files["census"] += [f"{date:.4f},{sex},{a},{n}" for a, n in zip(labels(ages), row)]
    if pair.births is not None:
        files["births"] = ["year,sex,births"]
        for sex, row in zip(SEXES, pair.births):
            files["births"] += [f"{int(pair.dates[0]) + k},{sex},{n}" for k, n in enumerate(row)]
    if pair.migration is not None:
        files["migration"] = ["sex,age,net_migration"]
        for sex, row in zip(SEXES, pair.migration):
            files["migration"] += [f"{sex},{a},{n}" for a, n in zip(labels(pair.ages[0]), row)]
    return files


def read_baseline(path: Path) -> dict[str, Array]:
    with h5py.File(path) as result:
        summary = result["summary/without_cohorts"]
        found = {name: np.array([summary[sex][name][0] for sex in SEXES]) for name in ("e0", "e65")}
        return {**found, "mx": np.array([result[f"without_cohorts/{sex}/mx"] for sex in SEXES])}


def fit(program: Path, pair: Pair, *options: str) -> Fit:
    with tempfile.TemporaryDirectory() as folder:
        command = [str(program), "--csv", "-", "-o", "result.h5", *options]
        for option, lines in tables(pair).items():
            Path(folder, f"{option}.csv").write_text("\n".join(lines) + "\n")
            command += [f"--{option}", f"{option}.csv"]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        baseline = read_baseline(Path(folder, "result.h5")) if done.stdout else {}
    rows = list(csv.DictReader(done.stdout.splitlines()))
    table = {
        name: np.array([[row[name] for row in rows if row["sex"] == sex] for sex in SEXES], float)
        for name in (COLUMNS if rows else ())
    }
    return Fit(done.returncode, done.stderr, table, baseline)


@dataclass(frozen=True)
class Estimator:
    program: Path
    folds: Path | None = None  # from derive_prior.py --folds; else the built-in prior is used
    judged: tuple[int, ...] = tuple(range(world.FOLDS))  # the folds whose countries it may see

    def sees(self, country: str) -> bool:
        return world.fold_of(country) in self.judged

    def prior_without(self, fold: int) -> list[str]:
        return ["--prior", str(self.folds / f"without-{fold}.ini")] if self.folds else []

    def fit_all(self, pairs: Iterable[Pair], *options: str) -> list[Fit]:
        def fit_one(pair: Pair) -> Fit:
            prior = self.prior_without(world.fold_of(pair.country)) if self.folds else []
            return fit(self.program, pair, *prior, *options)

        with ThreadPoolExecutor(os.cpu_count()) as pool:
            return list(pool.map(fit_one, pairs))
