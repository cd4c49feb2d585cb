"""The tables that a companion model's laws call travel in the census."""

import h5py
import numpy as np
import pytest

from scenarios import varied


@pytest.fixture
def tabled(lab):
    """Mortality and first births share a file; later births are a surface."""
    age = np.arange(101.0)
    first = np.where((age > 12) & (age < 46), 0.3 * np.sin(np.pi * (age - 12) / 34) ** 2, 0)
    rows = np.column_stack([age, 0.001 + 2e-5 * np.exp(0.098 * age), first])
    np.savetxt(lab.folder / "rates.csv", rows, delimiter=",", header="age,mu,first", comments="")
    surface = [(a, s, first[a] * (1 - np.exp(-s))) for a in range(101) for s in (0, 1, 3, 100)]
    np.savetxt(lab.folder / "later.csv", surface, delimiter=",")
    return varied(
        "parity",
        grid={"step": 1},
        tables={"mu": "rates.csv, mu", "debut": "rates.csv, first", "again": "later.csv"},
        mortality={"female": "mu(a)"},
        fertility={"first": "debut(a)", "later": "again(a, s)"},
    )


def test_the_census_needs_no_other_file_and_has_no_table_of_the_hazard(lab, tabled):
    census = lab.simulate(tabled)
    assert "warning" not in lab.said
    kept = {path.split("/")[2] for path in census if path.startswith("laws/tables/")}
    assert kept == {"debut", "again"}
    for table in lab.folder.glob("*.csv"):
        table.unlink()
    given = lab.invert("--smoothing", "none", "--given-series")["mu/female"]
    assert lab.invert("--smoothing", "none")["mu/female"] == pytest.approx(given, rel=1e-7)
    assert "from the initial state and the laws" in lab.said


def test_a_table_that_the_hazard_shares_with_a_law_is_warned_of(lab, tabled):
    lab.simulate(varied(tabled, fertility={"first": "debut(a) * exp(-mu(a))"}))
    assert 'a law calls the table "mu", as [mortality] female does' in lab.said


@pytest.mark.parametrize(
    "part, values", [("debut/x", np.zeros(101)), ("again/values", np.ones((101, 4)))]
)
def test_a_damaged_table_is_refused_by_its_path(lab, refused, tabled, part, values):
    lab.simulate(tabled)
    with h5py.File(lab.folder / "census.h5", "r+") as file:
        del file[f"laws/tables/{part}"]
        file[f"laws/tables/{part}"] = values
    assert f"/laws/tables/{part}" in refused("--census", "census.h5")
