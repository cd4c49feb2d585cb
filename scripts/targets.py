#!/usr/bin/env python3
"""Measures the estimator for real counts, with default options, and prints Markdown tables.

    INVMORT_SAMPLES=FOLDER scripts/targets.py [--leave-out] [targets|wider|simulated ...]
"""

import argparse
import tempfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np

import derive_prior
import populations
import simulated
from fitting import Fit, build_without, fit
from populations import Array, Pair

Programs = Callable[[str], Path]  # the program that judges a country
SECTIONS = ("targets", "wider", "simulated")
REPLICATES = 25


@dataclass(frozen=True)
class Errors:
    """One entry for each pair and sex. What is not known is NaN."""

    e0: Array
    e65: Array
    rates: Array  # mean relative error at ages 60-89
    held: Array  # 1 if the interval for e0 holds the truth
    width: Array


def errors_of(result: Fit, pair: Pair, sex: int) -> list[float]:
    table = {name: values[sex] for name, values in result.table.items()}
    if pair.deaths is not None and pair.exposure is not None:
        e0, e65 = populations.life_expectancy(pair.deaths[sex], pair.exposure[sex], sex)[[0, 65]]
        mx = pair.deaths[sex, 60:90] / pair.exposure[sex, 60:90]
    else:
        assert pair.e0 is not None
        e0, e65, mx = pair.e0[sex], np.nan, np.full(30, np.nan)
    lower, upper = table["ex_lower"][0], table["ex_upper"][0]
    rates = np.abs(table["mx"][60:90] / mx - 1).mean()
    e0_error, e65_error = abs(table["ex"][0] - e0), abs(table["ex"][65] - e65)
    return [e0_error, e65_error, rates, lower <= e0 <= upper, upper - lower]


def measure(programs: Programs, pairs: Iterable[Pair]) -> Errors:
    rows = []
    for pair in pairs:
        result = fit(programs(pair.country), pair)
        if result.status != 0:
            raise SystemExit(f"{pair.country} {pair.dates}: {result.message}")
        rows += [errors_of(result, pair, sex) for sex in (0, 1)]
    return Errors(*np.array(rows).T)


def decades() -> tuple[list[Pair], list[Pair]]:
    """The decades of hmd/decades.csv, and the same countries' other decades."""
    rows = populations.read_rows(populations.samples() / "hmd" / "decades.csv")
    chosen = {(row[0], float(row[1])) for row in rows}
    pairs = [p for code in populations.HMD_COUNTRIES for p in populations.hmd_pairs(code, 10, 10)]
    return (
        [pair for pair in pairs if (pair.country, pair.dates[0]) in chosen],
        [pair for pair in pairs if (pair.country, pair.dates[0]) not in chosen],
    )


def national_pairs() -> list[Pair]:
    names = ("UN_censuses_5yr.csv", "census_LA.csv")
    return [pair for name in names for pair in populations.national_pairs(name)]


def is_possible(result: Fit) -> bool:
    return result.status == 0 and all(
        np.all((0 <= lower) & (lower <= value) & (value <= upper) & np.isfinite(upper))
        for value, lower, upper in (
            [result.table[name + end] for end in ("", "_lower", "_upper")] for name in ("mx", "ex")
        )
    )


def target_rows(programs: Programs) -> Iterator[tuple[str, str, str, bool]]:
    def at_most(data: str, what: str, figure: float, limit: float) -> tuple[str, str, str, bool]:
        return data, f"{what} at most {limit:g}", f"{figure:.3g}", figure <= limit

    pairs = decades()[0]
    found, data = measure(programs, pairs), "16 HMD cases, with births"
    yield at_most(data, "Mean error of e65", found.e65.mean(), 0.2)
    yield at_most("", "Mean error of e0", found.e0.mean(), 1.5)
    yield at_most("", "Largest error of e0", found.e0.max(), 6)
    yield "", "At least 14 intervals hold e0", f"{found.held.sum():g}", found.held.sum() >= 14
    yield at_most("", "Their median width", float(np.median(found.width)), 7)
    found = measure(programs, [pair.in_five_year_groups() for pair in pairs])
    yield at_most("The same, 5-year groups, no births", "Mean error of e0", found.e0.mean(), 1.86)
    found = measure(programs, populations.danish_pairs(1))
    yield at_most("Denmark, every five-year pair", "Mean error of e65", found.e65.mean(), 0.06)
    yield at_most("", "Mean error of e0", found.e0.mean(), 0.6)
    yield at_most("", "Error of rates at 60-89, in %,", 100 * found.rates.mean(), 2)
    found = measure(programs, [*populations.swedish_pairs(5), *populations.swedish_pairs(10)])
    yield at_most("Sweden, with net migration", "Mean error of e0", found.e0.mean(), 0.3)
    possible = [is_possible(fit(programs(pair.country), pair)) for pair in national_pairs()]
    count = f"{sum(possible)} of {len(possible)}"
    yield "Successive national censuses", "A possible life table", count, all(possible)


def print_targets(programs: Programs) -> None:
    print("| Data | Target | Measured | Met |\n|---|---|---|---|")
    for data, target, figure, met in target_rows(programs):
        print(f"| {data} | {target} | {figure} | {'yes' if met else 'no'} |")


def print_wider(programs: Programs) -> None:
    others = decades()[1]
    sweden = [replace(pair, migration=None) for pair in populations.swedish_pairs(10)]
    sets = {
        "Other HMD decades, with births": others,
        "The same, five-year groups, no births": [pair.in_five_year_groups() for pair in others],
        "Sweden, migration withheld": sweden,
        "UN estimates, a decade for each country": list(populations.wpp_pairs()),
        "National censuses from 1950, against the UN's e0": [
            pair for pair in national_pairs() if pair.dates[0] >= 1950
        ],
    }
    print("| Data | Cases | e0, mean | e0, median | e65, mean | Intervals hold e0 | Median width |")
    print("|---|---|---|---|---|---|---|")
    for name, pairs in sets.items():
        found = measure(programs, pairs)
        e65 = "" if np.isnan(found.e65).any() else f"{found.e65.mean():.2f}"
        print(
            f"| {name} | {len(found.e0)} | {found.e0.mean():.2f} | {np.median(found.e0):.2f} "
            f"| {e65} | {found.held.mean():.0%} | {np.median(found.width):.1f} |"
        )


def coverage(program: Path, name: str, persons: float, options: tuple[str, ...]) -> Array:
    """How often the intervals hold mx at ages 0-99, ex at those ages, and e0."""
    random = np.random.default_rng(1)
    truth = np.array([simulated.true_table(hazard) for hazard in simulated.HAZARDS[name]])
    held = []
    for replicate in range(REPLICATES):
        pair = simulated.simulate(name, persons, 10 if replicate % 2 else 5, random)
        table = {key: column[:, :100] for key, column in fit(program, pair, *options).table.items()}
        mx, ex = (
            (table[f"{key}_lower"] <= true) & (true <= table[f"{key}_upper"])
            for key, true in (("mx", truth[:, 0, :100]), ("ex", truth[:, 1, :100]))
        )
        held.append([mx.mean(), ex.mean(), ex[:, 0].mean()])
    return np.asarray(np.mean(held, axis=0))


def print_simulated(program: Path) -> None:
    print("| Hazard | Options | 10,000 | 100,000 | 1 million | 10 million | All |")
    print("|---|---|---|---|---|---|---|")
    for options in (("--closed",), ()):
        for name in simulated.HAZARDS:
            if options and name in simulated.EMIGRATION:
                continue
            shares = [coverage(program, name, 10.0**power, options) for power in range(4, 8)]
            cells = [", ".join(f"{100 * x:.0f}" for x in s) for s in [*shares, np.mean(shares, 0)]]
            print(f"| {name} | {f'`{options[0]}`' if options else 'none'} | {' | '.join(cells)} |")


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the estimator for real counts.")
    parser.add_argument("sections", nargs="*", help=f"of {', '.join(SECTIONS)}; default: all")
    parser.add_argument("--program", type=Path, default=populations.ROOT / "build/invert-mortality")
    parser.add_argument(
        "--leave-out", action="store_true", help="rebuild without each country to judge it"
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(SECTIONS):
        parser.error(f"no section {unknown.pop()}")
    program: Path = arguments.program.resolve()
    learnt = {t.country for t in derive_prior.life_tables()} if arguments.leave_out else set()
    codes = {"Denmark": "DNK", "Finland": "FIN", "Japan": "JPN", "Norway": "NOR", "Sweden": "SWE"}
    codes["United Kingdom"] = "GBRTENW"

    with tempfile.TemporaryDirectory() as folder:

        @cache
        def programs(country: str) -> Path:
            if country in codes:
                return programs(codes[country])
            return build_without(country, Path(folder)) if country in learnt else program

        for section in arguments.sections or SECTIONS:
            if section == "simulated":
                print_simulated(program)
            else:
                (print_targets if section == "targets" else print_wider)(programs)
            print(flush=True)


if __name__ == "__main__":
    main()
