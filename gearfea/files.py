"""Writing outputs: whole or not at all, and never over an input."""

import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from gearfea.errors import InputError, Problem
from gearfea.notes import Note


def _bad_output(path: Path, cause: str) -> InputError:
    return InputError(Problem("-o", f"{cause}; name another output"), source=str(path))


@contextmanager
def replacing(path: Path, inputs: Iterable[str | Path] = ()) -> Iterator[Path]:
    """A scratch path with the same suffix, which becomes `path` if the block succeeds."""
    scratch = path.parent / f".{uuid.uuid4().hex}{path.suffix}"
    try:
        if path.exists() and any(Path(item).is_file() and path.samefile(item) for item in inputs):
            raise _bad_output(path, "this is an input and is never overwritten")
        if path.is_dir():
            raise _bad_output(path, "this is a folder")
        path.parent.mkdir(parents=True, exist_ok=True)
        scratch.touch()
        try:
            yield scratch
            scratch.replace(path)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise _bad_output(path, f"cannot be written ({error.strerror})") from None


def write_text(path: Path, text: str, inputs: Iterable[str | Path] = ()) -> Path:
    """Write UTF-8 text atomically."""
    with replacing(path, inputs) as scratch:
        scratch.write_text(text, encoding="utf-8")
    return path


def made_folder(folder: Path) -> Path:
    """Made before the work starts, so that a bad path costs no time."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise _bad_output(folder, f"cannot be made a folder ({error.strerror})") from None
    return folder


def leftovers(folder: Path, written: Iterable[Path] = ()) -> tuple[Note, ...]:
    """A warning about an earlier run's files, which could be taken for this one's."""
    found = {path for pattern in ("*.step", "*.vtu") for path in folder.glob(pattern)}
    names = ", ".join(sorted(path.name for path in found.difference(written)))
    note = Note(
        f"The output folder also holds files that this command did not write: {names}",
        f"В папке результатов есть и файлы, записанные не этой командой: {names}",
    )
    return (note,) if names else ()
