"""What the notebooks share: the command, a temporary folder to run it in, and colours."""

import os
import subprocess
import tempfile
from pathlib import Path

import h5py

ROOT = Path(__file__).resolve().parents[1]
PROGRAM = Path(os.environ.get("INVMORT_PROGRAM", ROOT / "build" / "invert-mortality")).resolve()

# Okabe and Ito's blue and vermilion, which colour-blind readers can tell apart.
COLOURS = {"male": "#0072B2", "female": "#D55E00"}


class Workbench:
    """A temporary folder, removed when Python exits, in which the command runs."""

    def __init__(self) -> None:
        if not PROGRAM.is_file():
            raise FileNotFoundError(f"{PROGRAM}: run scripts/setup.sh, or set INVMORT_PROGRAM")
        self._temporary = tempfile.TemporaryDirectory(prefix="invmort-")
        self.folder = Path(self._temporary.name)

    def run(self, *arguments: object, show: bool = True) -> None:
        """Runs invert-mortality and shows what it says. Raises an error unless it succeeds."""
        done = subprocess.run(
            [str(PROGRAM), *map(str, arguments)],
            cwd=self.folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        if done.returncode != 0:
            raise RuntimeError(f"exit status {done.returncode}:\n{done.stdout}")
        if show:
            print(done.stdout)

    def open(self, name: str) -> h5py.File:
        """A file that the command wrote, for reading."""
        return h5py.File(self.folder / name, "r")
