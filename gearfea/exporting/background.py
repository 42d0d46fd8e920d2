"""STEP files from a child process, so that loading the CAD kernel overlaps the FE solve."""

import pickle
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from gearfea.case.tables import Case
from gearfea.children import python_command, python_environment
from gearfea.errors import ComputationError
from gearfea.exporting import step
from gearfea.exporting.parts import drive_of
from gearfea.files import replacing
from gearfea.geometry.cad.errors import CadError
from gearfea.setup import Setup

_JOB, _LOG = "drive.pickle", "log.txt"
# The child's matrices are tiny, and idle threads of NumPy's would spin on the solver's cores.
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1"}


@contextmanager
def step_in_background(
    setup: Setup, case: Case, folder: Path
) -> Iterator[Callable[[], tuple[Path, ...]]]:
    """Yields a function that waits for the STEP files and returns their paths.

    Nothing reaches `folder` before it is called, and leaving the block ends the child.
    """
    drive = drive_of(setup, case)
    job = _pickled(drive) if sys.executable and "cadquery" not in sys.modules else None
    if job is None:
        yield cache(lambda: _write_here(drive, folder, case.source))
        return
    with tempfile.TemporaryDirectory(prefix="gearfea-", ignore_cleanup_errors=True) as name:
        staging = Path(name)
        (staging / _JOB).write_bytes(job)
        child = _start(staging)
        try:
            yield cache(lambda: _collect(child, staging, drive, folder, case.source))
        finally:
            child.kill()
            child.wait()


def _pickled(drive: step.Drive) -> bytes | None:
    """None for a plug-in's part that cannot leave this process, such as one holding a lambda."""
    try:
        return pickle.dumps(drive)
    except (pickle.PicklingError, AttributeError, TypeError):
        return None


def _failure(cause: object) -> ComputationError:
    return ComputationError(f"no STEP files were written ({cause})")


def _write_here(drive: step.Drive, folder: Path, source: str) -> tuple[Path, ...]:
    try:
        return tuple(step.write_step_files(drive, folder, source))
    except CadError as error:
        raise _failure(error) from error


def _start(staging: Path) -> subprocess.Popen[bytes]:
    with (staging / _LOG).open("wb") as log:
        return subprocess.Popen(
            python_command("-m", step.__name__, str(staging / _JOB)),
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            env=python_environment() | _ONE_THREAD,
        )


def _collect(
    child: subprocess.Popen[bytes], staging: Path, drive: step.Drive, folder: Path, source: str
) -> tuple[Path, ...]:
    if code := child.wait():
        log = (staging / _LOG).read_text(encoding="utf-8", errors="replace").strip()
        raise _failure(log.splitlines()[-1] if log else f"the CAD process ended with code {code}")
    paths = tuple(drive.step_files(folder).values())
    for path in paths:
        with replacing(path, [source]) as scratch:
            shutil.copyfile(staging / path.name, scratch)
    return paths
