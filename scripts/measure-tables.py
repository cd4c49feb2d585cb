#!/usr/bin/env python3
"""Prints the time and memory that `import` takes on large tables, which it makes itself.

Usage: scripts/measure-tables.py [PROGRAM]
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

AGES = range(111)


def one_country(months: int) -> Iterator[str]:
    """In the layout of the Human Mortality Database, with monthly dates to make it long."""
    yield "Ruritania, Population size\n\n  Year   Age   Female   Male   Total\n"
    for month in range(months):
        date = f"{1800 + month // 12}-{month % 12 + 1:02}"
        for age in AGES:
            women, men = 30000.25 - 200 * age + month, 29000.5 - 210 * age + month
            yield f"{date:>9}{age:12}{women:20.2f}{men:16.2f}{women + men:16.2f}\n"


def many_countries(countries: int) -> Iterator[str]:
    yield "LocID,Location,Variant,Time,Sex,Age,Value\n"
    for country in range(countries):
        for year in range(1800, 2100):
            for sex in ("Male", "Female"):
                yield "".join(f"{country},Country {country},Medium,{year},{sex},{age},"
                              f"{30000 - 200 * age + year}\n" for age in AGES)


def measure(program: str, name: str, lines: Iterator[str], *options: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder, "table.txt")
        with table.open("w") as file:
            file.writelines(lines)
        process = subprocess.Popen(
            [program, "import", "--census", str(table), "--from", "1800-01-01", "--to",
             "1810-01-01", *options, "-o", f"{folder}/census.h5"], stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        if status != 0:
            sys.exit(f"{name}: the import failed")
        seconds = usage.ru_utime + usage.ru_stime
        print(f"| {name} | {table.stat().st_size / 1e6:.1f} MB | {seconds:.2f} s "
              f"| {usage.ru_maxrss * 1024 / 1e6:.0f} MB |")


def main(program: str) -> None:
    print("| Table | Size | Processor time | Peak memory |\n|---|---|---|---|")
    measure(program, "One country, as large as an HMD population file", one_country(180))
    measure(program, "Ten times that", one_country(1800))
    for countries in (7, 74):
        measure(program, f"{countries} countries, one selected", many_countries(countries),
                "--region", "Country 5")


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "build/invert-mortality")
