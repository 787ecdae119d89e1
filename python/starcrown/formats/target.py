"""Writes a file whole or not at all."""

import bz2
import codecs
import errno
import gzip
import io
import lzma
import os
import stat
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import IO, Any

from .._input.arguments import describe
from ..errors import InputError, InputTypeError
from .source import is_path, name_of

Write = Callable[[bytes], object]

_COMPRESSORS: dict[str, Callable[[IO[bytes]], Any]] = {
    ".gz": lambda file: gzip.GzipFile("", "wb", 6, file, mtime=0),
    ".bz2": lambda file: bz2.BZ2File(file, "wb"),
    ".xz": lambda file: lzma.LZMAFile(file, "wb"),  # noqa: SIM115
}


@contextmanager
def atomic_file(path: str | bytes | os.PathLike[str]) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` only if the block ends without an exception.

    A link is followed, and a device or a pipe is written directly.
    """
    path = os.fsdecode(path)
    try:
        mode: int | None = os.stat(path).st_mode
    except FileNotFoundError:
        mode = None
    final = os.path.realpath(path)
    scratch = _scratch_beside(final)
    try:
        if _is_written_directly(path):
            with open(path, "ab") as file:
                yield file
            return
        with open(scratch, "xb") as file:
            if mode is not None:
                os.chmod(scratch, stat.S_IMODE(mode))
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(scratch, final)
    except BaseException as error:
        with suppress(OSError):
            os.unlink(scratch)
        if isinstance(error, OSError) and error.errno and error.filename in (None, scratch):
            raise OSError(error.errno, error.strerror, path) from None
        raise


def check_target(path: str) -> None:
    """Raises the error that writing `path` is bound to end in, so that no work is done in vain."""
    _compressor(path)
    if os.path.isdir(path or ".") or path.endswith(os.sep):
        code = errno.EISDIR
    elif os.path.exists(path) and not os.access(path, os.W_OK):
        code = errno.EACCES
    elif _is_written_directly(path):
        code = 0
    else:
        code = _try_to_replace(os.path.realpath(path))
    if code:
        is_folder = os.path.isfile(path) and os.access(path, os.W_OK)
        cause = os.strerror(code) + " in its folder, where it is to be replaced" * is_folder
        raise OSError(code, cause, path or ".")


def _is_written_directly(path: str) -> bool:
    is_special = os.path.exists(path) and not os.path.isfile(path)
    return is_special or path.startswith(("/dev/std", "/dev/fd/"))


def _scratch_beside(path: str) -> str:
    return os.path.join(os.path.dirname(path), f".starcrown-{os.urandom(6).hex()}.tmp")


def _try_to_replace(path: str) -> int:
    """The error number, or 0. It takes a new file in the folder, even if `path` is writable."""
    scratch = _scratch_beside(path)
    try:
        open(scratch, "xb").close()
        folder = os.stat(os.path.dirname(path))
        # In a folder such as /tmp, only an owner may replace a file.
        if folder.st_mode & stat.S_ISVTX and os.path.exists(path):
            return 0 if os.geteuid() in (0, folder.st_uid, os.stat(path).st_uid) else errno.EPERM
    except OSError as error:
        return error.errno or errno.EIO
    finally:
        with suppress(OSError):
            os.unlink(scratch)
    return 0


def _compressor(name: str) -> Callable[[IO[bytes]], Any] | None:
    suffix = os.path.splitext(name)[1].lower()
    if suffix in (".zst", ".zip"):
        raise InputError(f"cannot write {suffix} files; use .gz, .bz2 or .xz")
    return _COMPRESSORS.get(suffix)


@contextmanager
def open_target(path_or_file: Any) -> Iterator[Write]:
    """A path is written atomically, and compressed if its name says so. A file is left open."""
    if is_path(path_or_file):
        compress = _compressor(name_of(path_or_file))
        with ExitStack() as stack:
            file = stack.enter_context(atomic_file(path_or_file))
            if compress:
                file = stack.enter_context(compress(file))
            yield file.write
    elif not hasattr(path_or_file, "write"):
        raise InputTypeError(f"expected a path or an open file, not {describe(path_or_file)}")
    elif isinstance(path_or_file, codecs.StreamWriter) or hasattr(path_or_file, "encoding"):
        yield lambda data: path_or_file.write(data.decode())
    elif isinstance(path_or_file, io.RawIOBase):
        yield lambda data: _write_all(path_or_file, data)
    else:
        yield path_or_file.write


def _write_all(file: io.RawIOBase, data: bytes) -> None:
    rest = memoryview(data)
    while rest:
        rest = rest[file.write(rest) or 0 :]
