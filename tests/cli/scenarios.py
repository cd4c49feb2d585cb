"""Scenario files for the tests of the models: written, varied, run and read back."""

import configparser
from pathlib import Path

import h5py

SHIPPED = Path(__file__).resolve().parents[2] / "data" / "scenarios"


def varied(base, **sections):
    """A shipped scenario's name, or a scenario's text, with keys set; None removes a key."""
    scenario = configparser.ConfigParser(interpolation=None, inline_comment_prefixes="#")
    scenario.read_string(base if "\n" in base else (SHIPPED / f"{base}.ini").read_text())
    for section, keys in sections.items():
        if section not in scenario:
            scenario.add_section(section)
        for key, value in keys.items():
            if value is None:
                scenario.remove_option(section, key)
            else:
                scenario[section][key] = str(value)
    return "".join(
        f"[{name}]\n" + "".join(f"{k} = {' '.join(v.split())}\n" for k, v in scenario[name].items())
        for name in scenario.sections()
    )


def contents(path):
    """Every dataset by its path, and every attribute of the root as "@name"."""
    with h5py.File(path) as file:
        found = {f"@{name}": value for name, value in file.attrs.items()}
        file.visititems(
            lambda name, item: found.update({name: item[()]} if hasattr(item, "shape") else {})
        )
    return found


class Lab:
    """Runs the commands on a scenario's text. `said` is what the last one printed."""

    def __init__(self, run, folder):
        self.run, self.folder, self.said = run, folder, ""

    def write(self, scenario):
        path = self.folder / "scenario.ini"
        path.write_text(scenario)
        return path

    def command(self, output, *arguments):
        done = self.run(*arguments, "-o", output)
        self.said = done.stdout + done.stderr
        return contents(self.folder / output)

    def simulate(self, scenario, *options):
        return self.command("census.h5", "simulate", self.write(scenario), *options)

    def equilibrium(self, scenario, *options):
        return self.command("equilibrium.h5", "equilibrium", self.write(scenario), *options)

    def invert(self, *options):
        """Inverts the last census simulated."""
        return self.command("result.h5", "--census", "census.h5", *options)
