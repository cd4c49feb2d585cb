#!/usr/bin/env python3
"""Prints the tables of docs/regularisation.md: how often the strip method's 95% bands hold."""

import argparse
import configparser
import csv
import io
import os
import re
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

ROOT = Path(__file__).resolve().parents[1]
PROGRAM = os.environ.get("INVMORT_PROGRAM", str(ROOT / "build/invert-mortality"))
NOISES = ("1e-4", "1e-3", "1e-2")
SILER = "0.02*exp(-1.5*x) + 4e-4 + 3e-5*exp(0.095*x)"

Row = dict[str, str]


@dataclass
class Case:
    """A scenario, perhaps with other hazards: formulas in x, for males and for females."""

    scenario: str = "data/scenarios/human.ini"
    hazards: tuple[str, ...] = ()
    times: tuple[float, ...] = (0.75, 5, 15)
    options: str = "--step 1/4"
    noises: tuple[str, ...] = NOISES


# The prior's constants were chosen on the first two, and on others that are not here.
CASES = {
    "human": Case(),
    "exact": Case("tests/reference/exact.ini", options="--step 1/8"),
    "humps": Case(
        hazards=(f"{SILER} + 0.004*exp(-((x - 21)/3)^2)", f"{SILER} + 0.006*exp(-((x - 35)/8)^2)")
    ),
    "kinks": Case(hazards=(f"{SILER} + 0.002*max(0, x - 70.3)", "0.001 + 3e-4*abs(x - 12)")),
    "steps": Case(
        hazards=(f"({SILER}) * (1 + 0.5*(x >= 65))", f"{SILER} + 0.003*(x < 5) + 0.002*(x > 30.1)")
    ),
    "waves": Case(hazards=(f"({SILER}) * (1 + 0.2*sin(x/3))", "2e-4*x^0.5 + 1e-9*x^4.2 + 0.001")),
    "fast-breeding": Case(
        "data/scenarios/fast-breeding.ini", times=(0.1, 0.3), options="--step 1/80"
    ),
    "first-census": Case(options="--step 1/4 --first-noise {noise}"),
    "binomial": Case(options="--step 1/4 --population 1e6", noises=("binomial",)),
    "parity": Case("data/scenarios/parity.ini", times=(10,), options="--given-series"),
    "restoration": Case("data/scenarios/restoration.ini", times=(1,), options="--given-series"),
}


def write_scenario(case: Case, path: Path) -> None:
    scenario = configparser.ConfigParser(interpolation=None, inline_comment_prefixes="#")
    scenario.read(ROOT / case.scenario)
    for sex, age, formula in zip(("male", "female"), "ab", case.hazards):
        scenario["mortality"][sex] = re.sub(r"\bx\b", age, formula)
    with path.open("w") as file:
        scenario.write(file)


def study(path: Path, options: list[str]) -> list[Row]:
    command = [PROGRAM, "study", str(path), "--refine", "1", "-o", os.devnull, "--csv", "-"]
    done = subprocess.run(command + options, capture_output=True, text=True, check=False)
    if not done.stdout:
        raise SystemExit(done.stderr)
    return [row for row in csv.DictReader(io.StringIO(done.stdout)) if row["coverage"]]


def cells(rows: list[Row]) -> list[str]:
    """Each row is one sex at one T."""

    def column(name: str) -> list[float]:
        return [float(row[name]) for row in rows if row[name]] or [float("nan")]

    def held(name: str) -> str:
        shares = [100 * share for share in column(name)]
        return f"{mean(shares):.0f} ({min(shares):.0f}-{max(shares):.0f})"

    def span(name: str, scale: float) -> str:
        ends = min(column(name)), max(column(name))
        return "-".join(f"{float(format(scale * end, '.2g')):g}" for end in ends)

    return [held("coverage"), span("band_width", 100), held("e0_coverage"), span("e0_width", 1)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=list(CASES), help=", ".join(CASES))
    parser.add_argument("--replicates", type=int, default=40)
    parser.add_argument("--threads", default="1")
    asked = parser.parse_args()
    print("| Case | Noise | Hazard held, % | Width, % | e0 held, % | Width, years |")
    print("|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "scenario.ini"
        for name in asked.cases:
            case = CASES[name]
            write_scenario(case, path)
            for level, noise in enumerate(case.noises):
                rows = []
                for place, time in enumerate(case.times):
                    run = 100 * list(CASES).index(name) + 10 * level + place
                    options = (
                        f"{case.options.format(noise=noise)} --vary noise={noise} --time {time} "
                        f"--replicates {asked.replicates} --seed {10000 * (run + 1)} "
                        f"--threads {asked.threads}"
                    )
                    rows += study(path, options.split())
                print("|", " | ".join([name, noise, *cells(rows)]), "|", flush=True)


if __name__ == "__main__":
    main()
