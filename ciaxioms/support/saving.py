"""The one place where output reaches the disk."""

import errno
import os
import secrets
import stat
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.errors import InputError
from ciaxioms.support.files import PathLike, label


def require_writable(path: PathLike, *inputs: object) -> None:
    """Find out before the work that its result could not be saved, or would destroy an input."""
    for source in inputs:
        if isinstance(source, str | os.PathLike) and _same_file(path, source):
            raise InputError(f"writing {path} would destroy {label(source)}; choose another name")
    with _naming(path):
        if is_stream(path) or Path(path).exists():
            _require_permission(Path(path))
        if not is_stream(path):
            folder = next(each for each in Path(path).resolve().parents if each.exists())
            tempfile.TemporaryFile(dir=folder).close()


def is_stream(path: PathLike) -> bool:
    """Whether it is a pipe or a device, which is written through and never replaced."""
    with suppress(OSError):
        mode = Path(path).stat().st_mode
        descriptor = str(path).startswith(("/dev/std", "/dev/fd/", "/proc/"))
        return descriptor or not (stat.S_ISREG(mode) or stat.S_ISDIR(mode))
    return False


def write_atomically(path: PathLike, content: str | bytes | Iterable[str]) -> None:
    """Replace a file in one step, so that a failure leaves the old one whole."""
    pieces = [content] if isinstance(content, str | bytes) else content
    blocks = (each.encode() if isinstance(each, str) else each for each in pieces)
    with _naming(path):
        if is_stream(path):
            with Path(path).open("ab") as stream:
                stream.writelines(blocks)
        else:
            _replace(Path(path).resolve(), blocks)


def _replace(target: Path, blocks: Iterable[bytes]) -> None:
    old = target.stat() if target.exists() else None
    if old:
        _require_permission(target)
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".{target.name[:50]}.{secrets.token_hex(4)}")
    try:
        # A private file's new content is never open to others, even for a moment.
        draft.touch(0o600 if old else 0o666, exist_ok=False)
        with draft.open("wb") as file:
            for block in blocks:
                check_deadline()
                file.write(block)
            file.flush()
            os.fsync(file.fileno())
        if old:
            with suppress(OSError, AttributeError):  # only some users may, and not on Windows
                os.chown(draft, old.st_uid, old.st_gid)
            draft.chmod(stat.S_IMODE(old.st_mode))
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _require_permission(target: Path) -> None:
    if target.is_dir() or not os.access(target, os.W_OK):
        cause = errno.EISDIR if target.is_dir() else errno.EACCES
        raise OSError(cause, os.strerror(cause))


def _same_file(path: PathLike, source: PathLike) -> bool:
    if is_stream(path) and not Path(path).is_file():
        return False
    with suppress(OSError, ValueError, AttributeError):
        read = os.fstat(sys.stdin.fileno()) if str(source) == "-" else Path(source).stat()
        return os.path.samestat(Path(path).stat(), read)
    return os.path.realpath(path) == os.path.realpath(source)


@contextmanager
def _naming(path: PathLike) -> Iterator[None]:
    try:
        yield
    except (OSError, RuntimeError) as error:  # a loop of links is a RuntimeError
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: cannot write it: {cause}") from None
