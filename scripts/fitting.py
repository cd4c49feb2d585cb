"""Runs the program on a pair of censuses, and builds it with a country left out of its prior."""

import csv
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from populations import ROOT, SEXES, Array, Pair

COLUMNS = ("mx", "mx_lower", "mx_upper", "ex", "ex_lower", "ex_upper")


@dataclass(frozen=True)
class Fit:
    status: int
    message: str
    table: dict[str, Array]  # by sex and age; empty if the program refused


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


def fit(program: Path, pair: Pair, *options: str) -> Fit:
    with tempfile.TemporaryDirectory() as folder:
        command = [str(program), "--csv", "-", *options]
        for option, lines in tables(pair).items():
            Path(folder, f"{option}.csv").write_text("\n".join(lines) + "\n")
            command += [f"--{option}", f"{option}.csv"]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    rows = list(csv.DictReader(done.stdout.splitlines()))
    table = {
        name: np.array([[row[name] for row in rows if row["sex"] == sex] for sex in SEXES], float)
        for name in (COLUMNS if rows else ())
    }
    return Fit(done.returncode, done.stderr, table)


def build_without(country: str, folder: Path) -> Path:
    """The program with its model life table derived again. Calls may share the folder."""
    source, build = folder / "source", folder / "build"
    if not source.exists():
        shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "build", "build-*"))
        setup = ["meson", "setup", "-Dtests=disabled", str(build), str(source)]
        subprocess.check_output(setup)
    derive = [sys.executable, str(ROOT / "scripts" / "derive_prior.py"), "--leave-out", country]
    (source / "src/inverse/fit/model_coefficients.c").write_bytes(subprocess.check_output(derive))
    subprocess.check_output(["ninja", "-C", str(build), "invert-mortality"])
    return Path(shutil.copy(build / "invert-mortality", build / f"without-{country}"))
