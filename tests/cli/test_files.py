"""Census and result files: their layout, what other programs write, and damage."""

import csv
import io
import os

import h5py
import numpy as np
import pytest


def replace(file, name, data, **options):
    del file[name]
    file.create_dataset(name, data=data, **options)


def hazards(path):
    with h5py.File(path) as result:
        return np.array([result["mu/male"][:], result["mu/female"][:]])


def test_a_result_has_the_documented_layout(run, census, tmp_path):
    done = run("--census", census)
    assert "smoothing weight" in done.stdout and done.stderr == ""
    with h5py.File(tmp_path / "census.result.h5") as result:
        assert result.attrs["format"] == "invert-mortality result"
        assert result.attrs["format_version"] == 1 and "--census" in result.attrs["command_line"]
        sweeps = len(result["diagnostics/change"])
        assert result["iterates/female"].shape == (sweeps + 1, len(result["age"]))
        assert (result["iterates/female"][0] == 0).all()
        assert result["iterates/female"].dims[1][0] == result["age"]
        assert np.isnan(result["mu/male"][-1])
        assert (result["mu/male_lower"][:-1] <= result["mu/male"][:-1]).all()
        assert f"{result['diagnostics/male/smoothing'][()]:.4g}" in done.stdout
        without_units = []
        result.visititems(
            lambda name, item: without_units.append(name)
            if isinstance(item, h5py.Dataset) and item.dtype != object and "units" not in item.attrs
            else None
        )
        assert without_units == []


def test_a_result_can_be_reproduced_from_itself_and_ignores_the_truth(run, census, tmp_path):
    run("--census", census, "-o", "first.h5")
    run("--census", "first.h5", "-o", "second.h5")
    with h5py.File(census, "r+") as file:
        file["truth/male"][:] = 1.0
    run("--census", census, "-o", "third.h5")
    for name in ("second.h5", "third.h5"):
        np.testing.assert_array_equal(hazards(tmp_path / name), hazards(tmp_path / "first.h5"))


def test_csv_on_standard_output_stands_alone(run, census):
    rows = list(csv.DictReader(io.StringIO(run("--census", census, "--csv", "-").stdout)))
    assert list(rows[0])[:10] == "sex age mx qx ax lx dx Lx Tx ex".split()
    assert len(rows) == 2 * 111 and {row["sex"] for row in rows} == {"male", "female"}
    assert float(rows[65]["ex_lower"]) <= float(rows[65]["ex"]) <= float(rows[65]["ex_upper"])


def test_a_file_in_the_style_of_r_gives_the_same_result(run, census, tmp_path):
    """rhdf5 writes fixed-length strings, arrays of one for scalars, and compressed chunks."""
    run("--census", census, "-o", "before.h5")
    with h5py.File(census, "r+") as file:
        for owner in (file, file["model"], file["census"]):
            for name, value in list(owner.attrs.items()):
                text = isinstance(value, str)
                owner.attrs[name] = np.array([value], dtype="S40" if text else "f8")
        replace(file, "model/beta_male", [file["model/beta_male"][()]])
        replace(file, "model/k", file["model/k"][:], compression="gzip", shuffle=True)
        replace(file, "age", file["age"][:].astype(">f4"))
    run("--census", census, "-o", "after.h5")
    np.testing.assert_array_equal(hazards(tmp_path / "after.h5"), hazards(tmp_path / "before.h5"))


def put(name, index, value):
    return lambda file: file[name].__setitem__(index, value)


def attribute(owner, name, value):
    return lambda file: file[owner].attrs.__setitem__(name, value)


DAMAGE = [
    (lambda f: f.pop("history/female"), "/history/female: missing"),
    (lambda f: f.pop("model"), "/model: missing"),
    (lambda f: f.attrs.pop("interval"), 'attribute "interval" of /: missing'),
    (lambda f: replace(f, "census/male", np.ones(7)), "/census/male: has the shape (7), but (445)"),
    (lambda f: replace(f, "history/male", f["history/male"][:].T), "transpose"),
    (lambda f: replace(f, "census/male", "text"), "/census/male: must hold numbers"),
    (lambda f: replace(f, "age", None, shape=(10**12,), dtype="f8", chunks=(8,)), "limit"),
    (put("census/female", 40, -3), "/census/female: the value at [40] is negative (-3)"),
    (put("history/male", (2, 9), np.nan), "/history/male: the value at [2, 9] is NaN"),
    (put("model/k", (5, 6), np.inf), "/model/k: the value at [5, 6] is infinite"),
    (put("age", 100, 25.1), "/age: the grid is uneven: [100] is 25.1"),
    (put("age", 444, 112), "/age: the grid is uneven: [444]"),
    (put("history/time", 0, -1), "/history/time: the grid is uneven"),
    (put("model/mother_age", 3, 1), "/model/mother_age: the grid is uneven"),
    (attribute("/", "format_version", 2), "version 2 is newer"),
    (attribute("/", "format", "other"), 'attribute "format"'),
    (attribute("/", "interval", 0.6), "0.6 is not a whole number of steps of 0.25"),
    (attribute("model", "mating", "random"), "must be bilinear|harmonic"),
]


@pytest.mark.parametrize("damage, message", DAMAGE, ids=[message for _, message in DAMAGE])
def test_damage_is_named(refused, census, tmp_path, damage, message):
    with h5py.File(census, "r+") as file:
        damage(file)
    line = refused("--census", census)
    assert "census.h5" in line and message in line
    assert os.listdir(tmp_path) == ["census.h5"]


def test_a_file_that_is_cut_short_or_absent(refused, census):
    census.write_bytes(census.read_bytes()[:5000])
    assert "cut short" in refused("--census", census)
    assert "absent.h5" in refused("--census", "absent.h5")


@pytest.mark.skipif("INVMORT_SANITIZED" in os.environ, reason="HDF5 itself misbehaves on these")
def test_damaged_bytes_give_one_line_or_a_census(run, root, tmp_path):
    whole = (root / "tests/fixtures/version-1/density.h5").read_bytes()
    random = np.random.default_rng(1)
    for _ in range(40):
        damaged = np.frombuffer(whole, np.uint8).copy()
        damaged[random.integers(8, 12_000, 10)] = random.integers(0, 256, 10)
        (tmp_path / "c.h5").write_bytes(damaged.tobytes())
        done = run("import", "--census", "c.h5", status=None)
        assert done.returncode == 0 or (done.returncode, len(done.stderr.splitlines())) == (1, 1)


@pytest.mark.parametrize("way", ["link", "group", "soft", "storage", "virtual"])
def test_no_other_file_is_opened(refused, census, tmp_path, way):
    os.mkfifo(tmp_path / "other")  # opening it would block
    with h5py.File(census, "r+") as file:
        del file["census/male"]
        if way == "link":
            file["census/male"] = h5py.ExternalLink("other", "/x")
        elif way == "group":
            del file["history"]
            file["history"] = h5py.ExternalLink("other", "/")
        elif way == "soft":
            file["elsewhere"] = h5py.ExternalLink("other", "/")
            file["census/male"] = h5py.SoftLink("/elsewhere/x")
        elif way == "storage":
            file.create_dataset("census/male", (445,), "f8", external=[("other", 0, 3560)])
        else:
            layout = h5py.VirtualLayout((445,), "f8")
            layout[:] = h5py.VirtualSource("other", "x", (445,))
            file.create_virtual_dataset("census/male", layout)
    assert "another file" in refused("--census", census, timeout=60)


@pytest.mark.parametrize("flag", ["-o", "--csv"])
@pytest.mark.parametrize("alias", [None, os.symlink, os.link])
def test_an_input_is_never_overwritten(refused, census, tmp_path, flag, alias):
    before = census.read_bytes()
    target = tmp_path / "alias" if alias else census
    if alias:
        alias(census, target)
    assert "is an input" in refused("--census", census, flag, target)
    assert census.read_bytes() == before


def test_no_convergence_is_marked_and_still_written(run, census, tmp_path):
    assert "did not converge" in run("--census", census, "--max-sweeps", 1, status=3).stderr
    with h5py.File(tmp_path / "census.result.h5") as result:
        assert result.attrs["converged"] == 0 and result["iterates/female"].shape[0] == 2


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["frobnicate"],
        ["--census"],
        ["--census", "census.h5", "--colour", "red"],
        ["--census", "census.h5", "--smoothing", "lots"],
        ["--census", "census.h5", "--start", "1 +"],
        ["--census", "census.h5", "-o", "x", "--csv", "./x"],
        ["simulate", "a.ini", "b.ini"],
    ],
)
def test_bad_usage(run, census, arguments):
    assert len(run(*arguments, status=2).stderr.splitlines()) == 1


@pytest.mark.parametrize("name", ["density", "counts", "density.result", "counts.result"])
def test_files_of_format_version_1_open_whole(run, root, tmp_path, name):
    old_path = root / f"tests/fixtures/version-1/{name}.h5"
    run("import", "--census", old_path, "-o", "new.h5")
    with h5py.File(old_path) as old, h5py.File(tmp_path / "new.h5") as new:
        source = old["input"] if "result" in name else old
        names = []
        source.visit(names.append)
        arrays = [n for n in names if isinstance(source[n], h5py.Dataset)]
        for path in (n for n in arrays if source[n].dtype != object):
            np.testing.assert_array_equal(new[path], source[path], err_msg=path)
    run("--census", old_path, "-o", "result.h5")
