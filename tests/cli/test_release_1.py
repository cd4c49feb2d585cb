"""All that release 1 wrote is still written, under the same name and in the same shape."""

import h5py
import pytest

COLUMNS = "sex,age,mx,qx,ax,lx,dx,Lx,Tx,ex,mx_lower,mx_upper,ex_lower,ex_upper,data_share"
NOTES = ("diagnostics/warnings", "diagnostics/remarks", "input/warnings", "input/remarks")


def layout(path):
    """The shape and kind of each dataset but the notes, and the name of each attribute."""
    found = {}

    def add(name, item):
        found.update({f"{name}@{key}": None for key in item.attrs})
        if isinstance(item, h5py.Dataset):
            found[name] = None if name in NOTES else (item.shape, item.dtype.kind)

    with h5py.File(path) as file:
        add("", file)
        file.visititems(add)
    return found


@pytest.fixture
def fixtures(root):
    return root / "tests/fixtures/version-1"


@pytest.mark.parametrize("name", ["counts", "density"])
def test_a_result_keeps_its_paths(run, fixtures, tmp_path, name):
    run("--census", fixtures / f"{name}.h5", "-o", "r.h5")
    old, new = layout(fixtures / f"{name}.result.h5"), layout(tmp_path / "r.h5")
    assert len(old) > 100 and {path: new.get(path, "missing") for path in old} == old


def test_the_table_of_a_fit_keeps_its_columns(run, fixtures):
    assert run("--census", fixtures / "counts.h5", "--csv", "-").stdout.startswith(COLUMNS)


def test_an_old_result_is_still_drawn(run, fixtures, tmp_path):
    run("report", fixtures / "counts.result.h5", "-o", "r.html")
    page = (tmp_path / "r.html").read_text()
    assert "id='hazard'" in page and "ithout the cohorts" not in page


def test_a_batch_keeps_its_paths_and_columns(run, root, tmp_path):
    denmark = root / "data/denmark"
    header, *rows = (denmark / "population.csv").read_text().splitlines()
    rows = [row for row in rows if row.startswith(("1990", "1995", "2000"))]
    (tmp_path / "c.csv").write_text("\n".join([header, *rows, ""]))
    options = "--deaths", denmark / "deaths.csv", "-o", "b.h5", "--csv", "-"
    done = run("batch", "--census", "c.csv", *options)
    assert done.stdout.startswith("region,from,to," + COLUMNS)
    old = {name: ((2,), "f") for name in ("pair", "from", "to", "converged")}
    old |= {name: ((2,), "O") for name in ("region", "failure", "warnings")}
    old |= {"age": ((111,), "f"), "options@deaths": None}
    old |= {f"@{key}": None for key in ("format", "format_version", "program_version")}
    for sex in ("male", "female"):
        for name in (rate + end for rate in ("mx", "ex") for end in ("", "_lower", "_upper")):
            old[f"life_table/{sex}/{name}"] = ((2, 111), "f")
        for name in ("e0", "e65", "5q0", "45q15"):
            old[f"summary/{sex}/{name}"] = old[f"summary/comparison/{sex}/{name}"] = ((2, 3), "f")
    new = layout(tmp_path / "b.h5")
    assert {path: new.get(path, "missing") for path in old} == old
