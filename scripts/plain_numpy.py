#!/usr/bin/env python3
"""The two-sex model in plain NumPy: the trapezium rule, and one dense product per step.

It shares nothing with the C engine. The tests use it as an oracle, and the benchmark as a baseline.
Usage: plain_numpy.py SCENARIO.ini OUT.npy [STEP]    (arithmetic formulas, constant beta)
"""

import configparser
import sys
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
SEXES = ("male", "female")


def window(x: Array, low: float, high: float) -> Array:
    bump = np.sin(np.pi * (x - low) / (high - low)) ** 6
    return np.where((x > low) & (x < high), bump, 0.0)


class Scenario:
    """The coefficients of a trusted scenario file, on a grid."""

    def __init__(self, path: Path, step: float | None = None, time: float | None = None) -> None:
        self.ini = configparser.ConfigParser()
        self.ini.read(path)
        self.names: dict[str, Any] = {"exp": np.exp, "sin": np.sin, "window": window}
        self.step = step or float(self.ini["grid"]["step"])
        self.steps = round((time or float(self.ini["census"]["time"])) / self.step)
        self.gestation = round(float(self.ini["model"]["gestation"]) / self.step)
        self.age = self.step * np.arange(round(float(self.ini["model"]["max_age"]) / self.step) + 1)

    def value(self, section: str, key: str, **variables: Any) -> Any:
        return eval(self.ini[section][key].replace("^", "**"), {**self.names, **variables})

    def survival(self, sex: str) -> Array:
        nodes, weights = np.polynomial.legendre.leggauss(8)  # type: ignore[no-untyped-call]
        age = self.age[:-1, None] + self.step * (nodes + 1) / 2
        hazard = self.value("mortality", sex, a=age, b=age) + 0 * age
        cumulative = np.concatenate([[0.0], np.cumsum(hazard @ weights) * self.step / 2])
        survival: Array = np.exp(-cumulative)
        self.names[f"survival_{sex}"] = lambda age: survival
        return survival


def simulate(scenario: Scenario) -> Array:
    """Males and nonpregnant females at T. On the jump along a = t, the mean of its two sides."""
    h, g, age = scenario.step, scenario.gestation, scenario.age
    alive = [scenario.survival(sex) for sex in SEXES]
    k = scenario.value("mating", "k", a=age[:, None], b=age[None, :])
    fathers, mothers = np.flatnonzero(k.any(axis=1)), np.flatnonzero(k.any(axis=0))
    k = 2 * h * k[np.ix_(fathers, mothers)]
    carried = alive[1][mothers + g] / alive[1][mothers]
    born = [
        scenario.value("mating", f"beta_{sex}")
        * np.exp(-g * h * scenario.value("mortality", f"fetal_{sex}"))
        for sex in SEXES
    ]

    def mating_rate(males: Array, females: Array) -> Array:
        rate = np.zeros_like(age)
        rate[mothers] = males[fathers] @ k
        if scenario.ini["model"]["mating"] == "harmonic":
            both = males + females
            rate /= h * (both.sum() - (both[0] + both[-1]) / 2)
        return rate

    def deliveries(rate: Array, females: Array) -> Array:
        later = np.zeros_like(age)
        later[mothers + g] = (rate * females)[mothers] * carried
        return later

    due = []
    for t in h * np.arange(-g, 1):
        males, females = (scenario.value("history", sex, a=age, b=age, t=t) for sex in SEXES)
        rate = mating_rate(males, females)
        due.append(deliveries(rate, females))

    for step in range(scenario.steps):
        now, soon = due.pop(0), due[0]
        free = females + h / 2 * (now - rate * females)
        if step == 0:
            males[0] = (males[0] + born[0] * h * now.sum()) / 2
            free[0] = (free[0] + born[1] * h * now.sum()) / 2
        males = np.append(born[0] * h * soon.sum(), males[:-1] * alive[0][1:] / alive[0][:-1])
        free = np.append(born[1] * h * soon.sum(), free[:-1] * alive[1][1:] / alive[1][:-1])
        free += h / 2 * soon
        rate = mating_rate(males, free / (1 + h / 2 * rate))
        females = free / (1 + h / 2 * rate)
        due.append(deliveries(rate, females))
    return np.array([males, females])


if __name__ == "__main__":
    np.save(sys.argv[2], simulate(Scenario(Path(sys.argv[1]), *map(float, sys.argv[3:4]))))
