"""Populations with random deaths, under hazards that no real country has."""

from collections.abc import Callable

import numpy as np

from populations import Array, Pair

Hazard = Callable[[Array], Array]

STEPS = 40  # cohorts in a year
YEARS = 120
AGE = (np.arange(YEARS * STEPS) + 0.5) / STEPS


def siler(infant: float, decline: float, constant: float, old: float, ageing: float) -> Hazard:
    return lambda a: np.asarray(infant * np.exp(-decline * a) + constant + old * np.exp(ageing * a))


def with_hump(hazard: Hazard, height: float, top: float, width: float) -> Hazard:
    return lambda a: np.asarray(hazard(a) + height * np.exp(-(((a - top) / width) ** 2)))


HAZARDS: dict[str, tuple[Hazard, Hazard]] = {
    "Siler": (siler(0.03, 2, 6e-4, 4e-5, 0.092), siler(0.025, 2, 3e-4, 1.5e-5, 0.098)),
    "Siler, high": (siler(0.25, 1.1, 8e-3, 2e-4, 0.08), siler(0.2, 1.1, 8e-3, 1e-4, 0.085)),
    "Makeham": (siler(0, 1, 2e-3, 3e-5, 0.1), siler(0, 1, 1e-3, 2e-5, 0.1)),
    "Humped": (
        with_hump(siler(0.02, 4, 2e-4, 5e-5, 0.09), 2e-3, 23, 6),
        with_hump(siler(0.016, 4, 1.5e-4, 1e-5, 0.103), 4e-3, 35, 9),
    ),
}
# Yearly rates at age 24 of an emigration that the estimator is not told of.
EMIGRATION = {"Siler, 0.3% leave": 0.003, "Siler, 1.5% leave": 0.015}
HAZARDS.update({name: HAZARDS["Siler"] for name in EMIGRATION})


def survival(hazard: Hazard) -> Array:
    steps = hazard(AGE) / STEPS
    return np.asarray(np.exp(steps / 2 - np.cumsum(steps)))


def by_year(values: Array) -> Array:
    return np.asarray(values.reshape(-1, STEPS).sum(axis=1), float)


def true_table(hazard: Hazard) -> tuple[Array, Array]:
    """mx and ex by single age."""
    alive = survival(hazard)
    lx = np.exp(-np.r_[0, np.cumsum(by_year(hazard(AGE)) / STEPS)[:-1]])
    lived = by_year(alive) / STEPS
    return by_year(alive * hazard(AGE)) / STEPS / lived, np.cumsum(lived[::-1])[::-1] / lx


def simulate(name: str, persons: float, interval: int, random: np.random.Generator) -> Pair:
    """Single ages to 100+, with births. Cohorts are Poisson and their survivors binomial."""
    shift = interval * STEPS
    cohort = np.r_[-AGE[:shift][::-1], AGE]
    size = np.exp(-0.005 * cohort) * (1 - 0.1 * np.sin(cohort / 4))
    first, second, births = [], [], []
    for hazard in HAZARDS[name]:
        alive = np.r_[np.ones(shift), survival(with_hump(hazard, EMIGRATION.get(name, 0), 24, 8))]
        start = random.poisson(persons / 2 * size * alive / (size * alive)[shift:].sum())
        end = random.binomial(start[:-shift], alive[shift:] / alive[:-shift])
        births.append(by_year(1.0 * start[:shift])[::-1])
        first.append(np.add.reduceat(by_year(1.0 * start[shift:]), np.arange(101)))
        second.append(np.add.reduceat(by_year(1.0 * end), np.arange(101)))
    ages = (np.arange(101.0),) * 2
    counts = np.array(first), np.array(second)
    return Pair(name, (2000, 2000 + interval), ages, counts, births=np.array(births))
