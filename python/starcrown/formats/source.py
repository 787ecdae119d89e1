"""Opens a path, a file object or the one file in a zip, as a function that reads bytes."""

import errno
import io
import os
import stat
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import PurePosixPath
from typing import IO, Any, NamedTuple

from .._input.arguments import describe
from ..errors import FormatError, InputTypeError, StarcrownError
from .names import format_of

PathOrFile = str | bytes | os.PathLike[str] | IO[bytes] | IO[str]
Read = Callable[[int], bytes]
Progress = Callable[[int, int], object]

_NOT_GRAPHS = ("readme", "license", "licence", "citation", "meta.", ".")
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OverflowError)


class Source(NamedTuple):
    read: Read
    name: str
    """Empty if the file has none."""
    start: bytes
    """Its first bytes, which `read` gives too."""
    zipped_size: int | None = None
    """The bytes that it takes in a zip, if `read` unpacks it from one."""


def is_path(path_or_file: object) -> bool:
    return isinstance(path_or_file, (str, bytes, os.PathLike))


def name_of(path_or_file: Any) -> str:
    name = path_or_file if is_path(path_or_file) else getattr(path_or_file, "name", "")
    return os.fsdecode(name) if is_path(name) else ""


@contextmanager
def naming_errors(name: str) -> Iterator[None]:
    """Puts the file's name in front of a FormatError."""
    try:
        yield
    except FormatError as error:
        shown = "standard input" if name == "<stdin>" else name
        raise FormatError(f"{shown}: {error}" if shown else str(error)) from None


@contextmanager
def open_source(
    path_or_file: Any, progress: Progress | None = None, unzip: bool = True
) -> Iterator[Source]:
    """`progress` is given the bytes read, and their total or 0. A file object is left open."""
    name = name_of(path_or_file)
    with ExitStack() as stack:
        stack.enter_context(naming_errors(name))
        if is_path(path_or_file):
            file = stack.enter_context(open(path_or_file, "rb"))
        elif hasattr(path_or_file, "read"):
            file = _bytes_below(path_or_file)
        else:
            raise InputTypeError(f"expected a path or an open file, not {describe(path_or_file)}")
        reader = _Reader(file, _size_of(file), progress)
        if unzip and reader.peek(4) in (b"PK\x03\x04", b"PK\x05\x06"):
            with _explaining_zip_faults():
                archive = stack.enter_context(zipfile.ZipFile(_seekable(reader, stack)))
                member = _only_graph(archive)
                unpacked = stack.enter_context(archive.open(member))
                reader = _Reader(unpacked, member.file_size, progress)
                yield Source(reader.read, member.filename, reader.peek(8), member.compress_size)
        else:
            yield Source(reader.read, name, reader.peek(8))


def _bytes_below(file: Any) -> Any:
    """Bytes let a text file be compressed or wrongly opened. They serve if it has read nothing."""
    if isinstance(file, io.TextIOWrapper) and file.encoding.lower() in ("utf-8", "utf8", "ascii"):
        try:
            file.reconfigure(encoding=file.encoding, errors=file.errors)
        except io.UnsupportedOperation:
            return file
        return file.buffer
    return file


def _size_of(file: Any) -> int:
    if not isinstance(getattr(file, "raw", file), io.FileIO):
        return 0
    status = os.fstat(file.fileno())
    return status.st_size if stat.S_ISREG(status.st_mode) else 0


class _Reader:
    """Reads bytes from a binary or a text file."""

    def __init__(self, file: Any, total: int, progress: Progress | None) -> None:
        self.file = file
        self._total = total
        self._progress = progress
        self._done = 0
        self._ahead = b""
        self._ended = False

    def peek(self, size: int) -> bytes:
        while len(self._ahead) < size and not self._ended:
            self._ahead += self._next(size - len(self._ahead))
        return self._ahead[:size]

    def read(self, size: int) -> bytes:
        data = self._ahead or self._next(size)
        self._ahead = data[size:]
        return data[:size]

    def _next(self, size: int) -> bytes:
        try:
            # A terminal would wait for a second end of input.
            data = b"" if self._ended else self.file.read(size)
        except UnicodeDecodeError as error:
            raise FormatError(f"{error}; open the file in binary mode") from None
        self._ended = not data
        self._done += len(data)
        if self._progress:
            self._progress(self._done, self._total)
        return data.encode("utf-8", "surrogateescape") if isinstance(data, str) else bytes(data)


def _seekable(reader: _Reader, stack: ExitStack) -> Any:
    """A zip lists its files at its end, so one that comes from a pipe is saved first."""
    if hasattr(reader.file, "seekable") and reader.file.seekable():
        return reader.file
    copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    while data := reader.read(1 << 20):
        copy.write(data)
    return copy


@contextmanager
def _explaining_zip_faults() -> Iterator[None]:
    try:
        yield
    except (*_ZIP_FAULTS, ValueError, OSError) as error:
        # A damaged offset ends in a seek that is not valid. Other errors of the system stand.
        if isinstance(error, StarcrownError) or getattr(error, "errno", None) not in (
            None,
            errno.EINVAL,
        ):
            raise
        raise FormatError(f"the zip archive is truncated or damaged ({error})") from None


def _only_graph(archive: zipfile.ZipFile) -> zipfile.ZipInfo:
    files = [member for member in archive.infolist() if not member.filename.endswith("/")]
    names = [member.filename for member in files]
    if "[Content_Types].xml" in names or "content.xml" in names:
        raise FormatError("this is a spreadsheet or a document; save the edges as CSV")

    def may_be_graph(member: zipfile.ZipInfo) -> bool:
        return not PurePosixPath(member.filename.lower()).name.startswith(_NOT_GRAPHS)

    files = list(filter(may_be_graph, files))
    if len(files) > 1:
        files = [member for member in files if format_of(member.filename)] or files
    if len(files) != 1:
        listed = f" ({describe([member.filename for member in files])[1:-1]})" * bool(files)
        raise FormatError(f"the zip archive must hold one graph file, not {len(files)}{listed}")
    if files[0].flag_bits & 1:
        raise FormatError("the zip archive is encrypted; unpack it first")
    # zipfile sets no bound on the memory that the other methods take.
    if files[0].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise FormatError(
            "the zip archive is packed by a method other than deflate; unpack it first"
        )
    return files[0]
