"""The engine and the inversion against computations that share nothing with them."""

import importlib.util
import os
from pathlib import Path

import gridless
import h5py
import numpy as np
import pytest

SEXES = ("male", "female")


def relative_errors(path, truth, up_to, start=0):
    with h5py.File(path) as result:
        age = result["age"][:]
        kept = (age >= start) & (age <= up_to)
        return {sex: result["mu"][sex][:][kept] / truth(sex, age)[kept] - 1 for sex in SEXES}


@pytest.mark.parametrize("time", [0.25, 0.75])
def test_simulation_matches_quadrature_without_a_grid(run, tmp_path, time):
    gridless.write_census(tmp_path / "exact.h5", 0.125, time)
    (tmp_path / "s.ini").write_text(gridless.SCENARIO)
    run("simulate", "s.ini", "--step", "1/8", "--time", time, "-o", "ours.h5")
    with h5py.File(tmp_path / "exact.h5") as exact, h5py.File(tmp_path / "ours.h5") as ours:
        for sex in SEXES:
            np.testing.assert_allclose(ours["census"][sex], exact["census"][sex], rtol=1e-8)


def test_inversion_converges_at_fourth_order_or_better(run, tmp_path):
    errors = []
    for step in (1 / 4, 1 / 8, 1 / 16):
        gridless.write_census(tmp_path / "c.h5", step, 0.75)
        run("--census", "c.h5", "--smoothing", "none")
        by_sex = relative_errors(tmp_path / "c.result.h5", gridless.hazard, 86)
        errors.append([abs(by_sex[sex]).max() for sex in SEXES])
    errors = np.array(errors)
    assert (errors[1] < 2e-4).all()
    assert (np.log2(errors[:-1] / errors[1:]) > 4).all(), errors


@pytest.mark.parametrize("name", ["bilinear-60y", "harmonic-60y"])
def test_simulation_matches_plain_numpy(run, root, tmp_path, name):
    spec = importlib.util.spec_from_file_location("plain", root / "scripts/plain_numpy.py")
    plain = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(plain)
    scenario = root / f"tests/reference/{name}.ini"
    coarse, fine = (plain.simulate(plain.Scenario(scenario, h, 35)) for h in (1 / 8, 1 / 16))
    extrapolated = (4 * fine[:, ::2] - coarse) / 3
    run("simulate", scenario, "--step", "1/8", "--time", 35, "-o", "c.h5")
    with h5py.File(tmp_path / "c.h5") as census:
        kept = (census["age"][:] <= 100) & (census["age"][:] != 35)
        ours = np.array([census["census"][sex][:] for sex in SEXES])
    np.testing.assert_allclose(ours[:, kept], extrapolated[:, kept], rtol=2e-6)


@pytest.fixture
def reference():
    folder = os.environ.get("INVMORT_REFERENCE")
    if not folder:
        pytest.skip("INVMORT_REFERENCE is not set")
    return Path(folder).resolve()


@pytest.mark.parametrize(
    "name, smoothing, limits",
    [
        ("exact", "none", (2e-4, 2e-4)),
        ("exact", "auto", (1e-3, 1e-3)),
        ("five-years", "none", (1e-2, 1e-2)),
        ("noisy", "auto", (0.022, 0.045)),
    ],
)
def test_reference_censuses(run, reference, tmp_path, name, smoothing, limits):
    run("--census", reference / f"{name}.h5", "--smoothing", smoothing, "-o", "r.h5")
    noisy = name == "noisy"
    with h5py.File(reference / f"{name}.h5") as census:
        truth = {sex: census["truth"][sex][:] for sex in SEXES}
    errors = relative_errors(tmp_path / "r.h5", lambda sex, _: truth[sex], 100, int(noisy))
    for sex, limit in zip(SEXES, limits):
        assert (np.sqrt(np.mean(errors[sex] ** 2)) if noisy else abs(errors[sex]).max()) < limit
