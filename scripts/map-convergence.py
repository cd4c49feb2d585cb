#!/usr/bin/env python3
"""Prints the tables of docs/convergence.md: where the successive approximations converge."""

import csv
import io
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PROGRAM = os.environ.get("INVMORT_PROGRAM", str(ROOT / "build/invert-mortality"))

# A solution whose worst error is above this is marked, whatever the program says of it.
LARGE_ERROR = 0.1

MAPS = [
    ("data/scenarios/human.ini", "1/8", "0.25,0.75,5,15,24,30,60", "0.5,1,4"),
    ("tests/reference/exact.ini", "1/4", "0.25,0.75,5,15,24,30,60", "0.5,1,4"),
    ("data/scenarios/fast-breeding.ini", "1/160", "0.05,0.1,0.3,0.5,1,2,3", "0.25,1,4"),
    ("data/scenarios/precocious.ini", "1/320", "0.025,0.05,0.1,0.2,0.4,0.8", "0.25,1,4"),
]


def outcomes(scenario: str, step: str, times: str, strengths: str) -> list[dict[str, str]]:
    command = [PROGRAM, "study", scenario, "--step", step, "-o", os.devnull, "--csv", "-"]
    for varied in (f"time={times}", f"mating-strength={strengths}", "iteration=plain,auto"):
        command += ["--vary", varied]
    table = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False).stdout
    return [row for row in csv.DictReader(io.StringIO(table)) if row["sex"] == "female"]


def cell(row: dict[str, str]) -> str:
    if row["outcome"] != "solved":
        return row["outcome"]
    factor = f"{float(row['contraction']):.1g} " if row["iteration"] == "plain" else ""
    return f"{factor}({row['sweeps']})" + ("!" if float(row["worst"]) > LARGE_ERROR else "")


def main() -> None:
    for scenario, step, times, strengths in MAPS:
        rows = outcomes(scenario, step, times, strengths)
        columns = times.split(",")
        print(f"\n`{scenario}`, step {step}\n")
        print("| Mating | Scheme | T = " + " | ".join(columns) + " |")
        print("|---" * (len(columns) + 2) + "|")
        for first in range(0, len(rows), len(columns)):
            line = rows[first : first + len(columns)]
            labels = [f"x {line[0]['mating-strength']}", line[0]["iteration"]]
            print("| " + " | ".join(labels + [cell(row) for row in line]) + " |")


if __name__ == "__main__":
    main()
