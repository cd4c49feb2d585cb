"""Censuses of densities that lack some values, or all their newborn."""

import h5py
import numpy as np
import pytest

HUMAN = "data/scenarios/human.ini"


@pytest.fixture
def simulate(run, root):
    return lambda *options, scenario=root / HUMAN: run("simulate", scenario, *options, "-o", "c.h5")


def blank(path, dataset, index):
    with h5py.File(path, "r+") as census:
        values = census[dataset][...]
        values[index] = np.nan
        census[dataset][...] = values


def read(path, *names):
    with h5py.File(path) as stored:
        return [stored[name][...] for name in names]


def test_a_missing_value_is_refused_with_its_place_and_the_remedy(simulate, refused, tmp_path):
    simulate()
    blank(tmp_path / "c.h5", "census/male", 100)
    message = refused("--census", "c.h5")
    assert "census/male" in message and "[100] is NaN" in message and "--skip-missing" in message


@pytest.mark.parametrize("smoothing", ["auto", "none"])
@pytest.mark.parametrize(
    "dataset, index",
    [
        ("census/female", [0]),
        ("census/male", [7, 20, 100, 101, 102]),
        ("census/female", [19, 110, 420]),
        ("history/female", np.s_[:, 120]),
        ("history/male", np.s_[-1, 200:202]),
    ],
)
def test_skipped_values_leave_the_hazard_right(simulate, run, tmp_path, dataset, index, smoothing):
    simulate("--time", 5, "--refine", 2)
    blank(tmp_path / "c.h5", dataset, index)
    done = run("--census", "c.h5", "--skip-missing", "--smoothing", smoothing, "-o", "r.h5")
    assert f"/{dataset} lacks" in done.stderr and len(done.stderr.splitlines()) == 1
    for sex in "male", "female":
        (truth,) = read(tmp_path / "c.h5", f"truth/{sex}")
        (hazard,) = read(tmp_path / "r.h5", f"mu/{sex}")
        assert hazard[:380] == pytest.approx(truth[:380], rel=0.02)
    assert np.isnan(read(tmp_path / "r.h5", f"input/{dataset}")[0][index]).all()


def test_the_band_is_wider_where_values_are_missing(simulate, run, tmp_path):
    simulate("--noise", 1e-4)
    run("--census", "c.h5", "-o", "whole.h5")
    blank(tmp_path / "c.h5", "census/male", np.s_[80:104])
    run("--census", "c.h5", "--skip-missing", "-o", "r.h5")
    bands = [
        read(tmp_path / name, "mu/male_lower", "mu/male_upper") for name in ("whole.h5", "r.h5")
    ]
    whole, gapped = (upper - lower for lower, upper in bands)
    assert gapped[90] > 1.3 * whole[90] and gapped[300] == pytest.approx(whole[300], rel=0.2)


def test_more_than_a_few_cannot_be_skipped(simulate, refused, tmp_path):
    simulate()
    blank(tmp_path / "c.h5", "census/female", np.s_[40:100])
    message = refused("--census", "c.h5", "--skip-missing")
    assert "/census/female: 60 of the 421 ages are missing, from age 10 on" in message


@pytest.fixture
def no_sons(root, tmp_path):
    path = tmp_path / "no-sons.ini"
    path.write_text((root / HUMAN).read_text().replace("beta_male = 0.513", "beta_male = 0"))
    return path


def test_without_sons_a_short_interval_still_gives_both_hazards(simulate, run, no_sons, tmp_path):
    simulate("--time", 5, scenario=no_sons)
    assert "no male births" in run("--census", "c.h5", "-o", "r.h5").stderr
    errors = read(tmp_path / "r.h5", *(f"diagnostics/{s}/worst_error" for s in ("male", "female")))
    assert max(errors) < 0.01


def test_without_sons_a_long_interval_has_no_unique_solution(simulate, run, refused, no_sons):
    simulate("--time", 30, scenario=no_sons)
    assert "not unique: with no male births" in run("--census", "c.h5", status=3).stderr
    simulate("--time", 120, scenario=no_sons)
    assert "died out" in refused("--census", "c.h5")


def test_newborn_that_the_model_cannot_have_are_named(simulate, run, tmp_path):
    simulate()
    with h5py.File(tmp_path / "c.h5", "r+") as census:
        census["model/beta_male"][...] = 0
    assert "the model gives none" in run("--census", "c.h5", status=3).stderr
