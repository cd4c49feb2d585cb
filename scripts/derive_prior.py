#!/usr/bin/env python3
"""Derives the estimator's model life table and prints it as C.

    scripts/derive_prior.py > src/inverse/fit/model_coefficients.c

Each life table is a vector of 40 logits: two sexes by the age groups 0, 1-4, 5-9, ..., 90-94.
The model is a curve through these vectors, indexed by a level, and the principal components of
what the curve leaves. docs/estimator.md has the equations.
"""

import argparse
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

import populations
from populations import Array

EDGES = np.r_[0, 1, np.arange(5, 100, 5)]
GROUPS = len(EDGES) - 1
GROUPS_BELOW_65 = 14
PATTERNS = 4
CEILING = 2.0  # IM_HAZARD_CEILING
MODELLED_WEIGHT = 0.5  # of a country whose rates the United Nations modelled
REGISTERED_IN_HMD = ("Finland", "Japan")


@dataclass(frozen=True)
class Table:
    country: str
    weight: float  # of the country, shared among its tables
    logits: Array
    youth: float  # ln(population under 15 / population 15 and over), at the start


def logits(mx: Array) -> Array:
    hazard = mx.copy()
    for sex, m0 in enumerate(mx[:, 0]):
        hazard[sex, 0] = -np.log1p(-m0 / (1 + (1 - populations.infant_ax(m0, sex)) * m0))
    return np.asarray(np.log(hazard / (CEILING - hazard)))


def youth(counts: Array, groups_under_15: int) -> float:
    return float(np.log(counts[:, :groups_under_15].sum() / counts[:, groups_under_15:].sum()))


def life_tables() -> Iterator[Table]:
    """One for each five-year period of each country."""
    pairs = [p for code in populations.HMD_COUNTRIES for p in populations.hmd_pairs(code, 5, 5)]
    for pair in [*pairs, *populations.danish_pairs(5), *populations.swedish_pairs(5)]:
        assert pair.deaths is not None and pair.exposure is not None
        mx = np.add.reduceat(pair.deaths, EDGES, 1) / np.add.reduceat(pair.exposure, EDGES, 1)
        yield Table(pair.country, 1.0, logits(mx[:, :GROUPS]), youth(pair.population[0], 15))
    stock = populations.read_wpp("pop")
    for country, rates in populations.read_wpp("mx").items():
        if country not in REGISTERED_IN_HMD:
            for period in range(14):
                young = youth(stock[country][:, :, period], 3)
                yield Table(country, MODELLED_WEIGHT, logits(rates[:, :GROUPS, period]), young)


def regress(design: Array, response: Array, weight: Array) -> tuple[Array, Array]:
    """Weighted least squares: the coefficients, and residuals times the roots of the weights."""
    root = np.sqrt(weight)[:, None]
    coefficients = np.linalg.lstsq(root * design, root * response, rcond=None)[0]
    return coefficients, root * (response - design @ coefficients)


def derive(tables: list[Table]) -> tuple[Array, Array]:
    """The shapes by (shape, sex, group); and the level's intercept, slope and spread on youth."""
    periods = Counter(table.country for table in tables)
    weight = np.array([table.weight / periods[table.country] for table in tables])
    weight /= weight.sum()
    rates = np.array([table.logits for table in tables])
    level = rates[:, :, :GROUPS_BELOW_65].mean(axis=(1, 2))
    level -= weight @ level
    level /= np.sqrt(weight @ level**2)

    ones = np.ones_like(level)
    design = np.c_[ones, level, np.hypot(1, level) - 1]
    curve, residual = regress(design, rates.reshape(len(tables), -1), weight)
    _, size, direction = np.linalg.svd(residual, full_matrices=False)
    patterns = (size[:, None] * direction)[:PATTERNS]
    patterns *= np.sign(patterns.sum(axis=1))[:, None]

    line, scatter = regress(np.c_[ones, [t.youth for t in tables]], level[:, None], weight)
    shapes = np.vstack([curve, patterns]).reshape(-1, 2, GROUPS)
    return shapes, np.r_[line.ravel(), np.linalg.norm(scatter)]


def as_c(tables: list[Table]) -> str:
    shapes, (intercept, slope, spread) = derive(tables)
    names = ["centre", "slope", "bend", *(f"pattern {k + 1}" for k in range(PATTERNS))]
    countries = len({table.country for table in tables})
    lines = [
        f"/* Written by scripts/derive_prior.py from {len(tables)} life tables of {countries}"
        " countries. Do not edit. */",
        '#include "inverse/fit/model_coefficients.h"',
        "",
        "/* clang-format off */",
        f"const im_level_line IM_LEVEL_BY_YOUTH = {{{intercept:.3f}, {slope:.3f}, {spread:.3f}}};",
        "",
        "const double IM_MODEL_COEFFICIENTS[IM_MODEL_SHAPES][IM_SEXES][IM_MODEL_GROUPS] = {",
    ]
    for name, shape in zip(names, shapes):
        lines.append(f"    {{ /* {name} */")
        for row in shape:
            first, second = (", ".join(f"{x:6.3f}" for x in half) for half in np.split(row, 2))
            lines += [f"        {{{first},", f"         {second}}},"]
        lines.append("    },")
    return "\n".join([*lines, "};", "/* clang-format on */", ""])


def main() -> None:
    parser = argparse.ArgumentParser(description="Print the model life table as C.")
    parser.add_argument("--leave-out", metavar="COUNTRY", help="such as FIN, DNK or Kenya")
    left_out = parser.parse_args().leave_out
    tables = list(life_tables())
    if left_out and all(table.country != left_out for table in tables):
        parser.error(f"no life table is from {left_out}")
    print(as_c([table for table in tables if table.country != left_out]), end="")


if __name__ == "__main__":
    main()
