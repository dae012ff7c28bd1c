"""The one place that writes results. No write leaves half a file, or replaces one that the call needs."""

import os
import secrets
import stat
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from io import FileIO

from aetcheck.core.errors import OutputError
from aetcheck.core.files import FilePath, cause, legible

_MAX_LINKS = 40


@contextmanager
def _writing(path: FilePath) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except (OSError, ValueError) as error:
        raise OutputError(f"{path}: cannot write the file: {cause(error)}") from None


def _descriptor(path: FilePath) -> int | None:
    """The open stream that a name such as /dev/stdout stands for."""
    for _ in range(_MAX_LINKS):
        folder, name = os.path.split(path)
        if name.isdecimal() and os.path.realpath(folder) == os.path.realpath("/dev/fd"):
            return int(name)
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    return None


def _identity(path: FilePath | int) -> tuple[int, int] | None:
    """The same for all names of one regular file, and None for anything else."""
    with suppress(OSError, ValueError):
        if stat.S_ISREG((found := os.stat(path)).st_mode):
            return found.st_dev, found.st_ino
    return None


def check_outputs(outputs: Iterable[FilePath | None], inputs: Iterable[object] = ()) -> None:
    """Refuse, before the work, an output that cannot be written, or that is an input or another output."""
    read = {_identity(path): path for path in inputs if isinstance(path, str | os.PathLike)}
    taken: dict[object, str] = {_identity(2): "standard error", _identity(1): "standard output"}
    for path in (path for path in outputs if path is not None):
        with _writing(path):
            if (identity := _identity(path)) and identity in read:
                raise ValueError(f"it would overwrite the input {read[identity]}")
            if _is_stream(path):
                continue
            if (key := identity or os.path.realpath(path)) in taken:
                raise ValueError(f"it would overwrite another output, {taken[key]}")
            taken[key] = os.fspath(path)
            _Draft(path).close()


def _is_stream(path: FilePath) -> bool:
    """A device, a pipe or an open stream, which is written to and never replaced."""
    if os.path.basename(path) in ("", ".", "..") or os.path.isdir(path):
        raise ValueError(
            "it is a folder" if os.path.isdir(path) else "the name is that of a folder, or empty"
        )
    if (descriptor := _descriptor(path)) is not None:
        os.write(descriptor, b"")
        return True
    try:
        return not stat.S_ISREG(os.stat(path).st_mode)
    except FileNotFoundError:
        if not os.path.isdir(folder := os.path.dirname(os.path.realpath(path))):
            raise ValueError(f"the folder {os.path.dirname(path) or folder} does not exist") from None
        return False


class _Draft(FileIO):
    """What is written here takes the place of `path` at `publish`, with that file's mode."""

    def __init__(self, path: FilePath) -> None:
        self.draft: str | None = None
        if _is_stream(path):
            descriptor = _descriptor(path)
            super().__init__(path if descriptor is None else os.dup(descriptor), "w")
            return
        self.target = os.path.realpath(path)
        exists = os.path.exists(self.target)
        if exists and not os.access(self.target, os.W_OK):
            raise ValueError("it is read-only")
        mode = stat.S_IMODE(os.stat(self.target).st_mode) if exists else 0o666
        draft = os.path.join(os.path.dirname(self.target), f".aetcheck-{secrets.token_hex(4)}")
        super().__init__(draft, "x", opener=lambda name, flags: os.open(name, flags, mode))
        self.draft = draft
        if exists:
            with suppress(OSError):  # some file systems have no modes
                os.chmod(draft, mode)

    def add(self, data: bytes) -> None:
        rest = memoryview(data)
        while rest:
            rest = rest[os.write(self.fileno(), rest) :]

    def publish(self) -> None:
        if self.draft:
            os.fsync(self.fileno())
            os.replace(self.draft, self.target)
            self.draft = None

    def close(self) -> None:
        super().close()
        if self.draft:
            with suppress(FileNotFoundError):
                os.unlink(self.draft)


def write_bytes(path: FilePath, data: bytes) -> None:
    """Write all the data, or leave the file as it was."""
    with _writing(path), _Draft(path) as file:
        file.add(data)
        file.publish()


def write_text(path: FilePath, text: str) -> None:
    write_bytes(path, legible(text).encode(errors="replace"))


class LineFile(ExitStack):
    """A file that replaces `path` with its first line, and from then on always ends with a whole line.

    After a write has failed, it takes no more lines, and `failure` says why.
    """

    def __init__(self, path: FilePath) -> None:
        super().__init__()
        self.path, self.size = path, 0
        self.failure: OutputError | None = None
        with _writing(path):
            self.file = self.enter_context(_Draft(path))

    def add(self, text: str) -> None:
        if self.failure:
            return
        try:
            with _writing(self.path):
                self.file.add(data := text.encode())
                self.size += len(data)
                self.file.publish()
        except OutputError as error:
            self.failure = error
            with suppress(OSError):
                if not _is_stream(self.path):
                    self.file.truncate(self.size)
