"""The estimator on simulated censuses that are spoilt in one way at a time, through `study`."""

import csv
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import fmean

from fitting import Estimator
from populations import ROOT
from world_accuracy import Figures

SIZES = {
    "heaping": "0.1,0.3,0.6",
    "overstatement": "2,4,8",
    "child-omission": "0.05,0.1,0.3",
    "second-undercount": "-0.03,0.02,0.05,0.1",
    "migration-rate": "-0.01,-0.002,0.002,0.01",
}


def study(estimator: Estimator, scenario: str, *options: str) -> list[dict[str, str]]:
    command = [str(estimator.program), "study", str(ROOT / "data" / "scenarios" / scenario)]
    with tempfile.TemporaryDirectory() as folder:
        command += [*options, "--csv", "study.csv"]
        subprocess.run(command, cwd=folder, capture_output=True, check=True)
        return list(csv.DictReader(Path(folder, "study.csv").read_text().splitlines()))


def spoilt_censuses(estimator: Estimator) -> Iterator[tuple[str, Figures]]:
    for error, sizes in SIZES.items():
        sound = [f"--{other}=0" for other in ("undercount", *SIZES) if other != error]
        scenarios = {
            "Low mortality": ("human.ini", "--groups=5", "--time=10"),
            "High": ("raw-census.ini", *sound),
            "High, with the other errors": ("raw-census.ini",),
        }
        figures: dict[str, Figures] = {"e0": {}, "e65": {}}
        for name, scenario in scenarios.items():
            rows = study(estimator, *scenario, f"--vary={error}={sizes}")
            for index, own in figures.items():
                own[name] = fmean(float(row[f"{index}_absolute_error"]) for row in rows)
                held = fmean(float(row[f"{index}_coverage"]) for row in rows)
                own[f"{name}: held, %"] = 100 * held
        for index, own in figures.items():
            yield f"`{error}` {sizes.replace(',', ', ')}: {index}", own
