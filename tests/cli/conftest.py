"""Fixtures for the tests that run the command as a user would."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

from scenarios import Lab

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("INVMORT_PROGRAM", ROOT / "build" / "invert-mortality")).resolve()


def run_in(folder, *arguments, status=0, **options):
    """Runs the command, and requires an exit status unless that is None."""
    done = subprocess.run(
        [PROGRAM, *map(str, arguments)], cwd=folder, capture_output=True, text=True, **options
    )
    assert status is None or done.returncode == status, done.stderr
    return done


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def program():
    return PROGRAM


@pytest.fixture(scope="session")
def samples():
    """The folder of real files, which may not be distributed with the project."""
    folder = os.environ.get("INVMORT_SAMPLES")
    if not folder:
        pytest.skip("INVMORT_SAMPLES is not set")
    return Path(folder).resolve()


@pytest.fixture
def run(tmp_path):
    """run(*arguments, status=0) in the test's own folder."""
    return lambda *arguments, **options: run_in(tmp_path, *arguments, **options)


@pytest.fixture
def lab(run, tmp_path):
    return Lab(run, tmp_path)


@pytest.fixture
def refused(run):
    """Requires exit status 1 and a single line of error, and returns that line."""

    def check(*arguments, **options):
        done = run(*arguments, status=1, **options)
        assert len(done.stderr.splitlines()) == 1, done.stderr
        return done.stderr

    return check


@pytest.fixture(scope="session")
def simulated_once(tmp_path_factory):
    folder = tmp_path_factory.mktemp("simulated")
    run_in(folder, "simulate", ROOT / "tests/reference/exact.ini", "--step", "0.25", "-o", "c.h5")
    return folder / "c.h5"


@pytest.fixture
def census(simulated_once, tmp_path):
    """A small census of densities that the test may change."""
    return Path(shutil.copy(simulated_once, tmp_path / "census.h5"))
