"""Reading input, and replacing output files only once they are whole."""

from __future__ import annotations

import os
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from qcc.errors import CompileError
from qcc.frontend import source

STANDARD = "-"


def read(name: str) -> tuple[str, Path | None, str]:
    """The text, its path, and its name in messages."""
    if name != STANDARD:
        return source.read_text(Path(name)), Path(name), name
    if sys.stdin is None:
        raise CompileError("standard input is closed", "name a file")
    if sys.stdin.isatty():
        print("reading OpenQASM from the terminal; end it with Ctrl-D", file=sys.stderr)
    return source.decode(sys.stdin.buffer.read(), "<stdin>"), None, "<stdin>"


class Destination:
    """Opened before the work starts, so that a bad path fails at once."""

    def __init__(self, name: str, stack: ExitStack) -> None:
        self.name, self.staged = name, None
        self.stream: BinaryIO = sys.stdout.buffer
        if name == STANDARD:
            return
        with self._errors():
            if os.path.exists(name) and not os.path.isfile(name):  # A device or a pipe cannot be replaced.
                self.stream = open(name, "wb")  # noqa: SIM115
            else:
                self.target = Path(os.path.realpath(name))
                handle, self.staged = tempfile.mkstemp(dir=self.target.parent, prefix=".qcc-")
                self.stream = os.fdopen(handle, "wb")
        stack.callback(self._clean_up)

    @contextmanager
    def _errors(self) -> Iterator[None]:
        try:
            yield
        except BrokenPipeError:
            # The reader has all that it wants. Anything still buffered goes nowhere.
            os.dup2(os.open(os.devnull, os.O_WRONLY), self.stream.fileno())
        except OSError as error:
            name = "standard output" if self.name == STANDARD else self.name
            raise CompileError(f"cannot write {name}: {error.strerror or error}") from None

    def write(self, pieces: Iterable[bytes]) -> None:
        with self._errors():
            for piece in pieces:
                self.stream.write(piece)
            self.stream.flush()

    def commit(self) -> None:
        if not self.staged:
            return
        with self._errors():
            self.stream.close()
            if self.target.exists():
                shutil.copymode(self.target, self.staged)
            else:
                mask = os.umask(0)
                os.umask(mask)
                os.chmod(self.staged, 0o666 & ~mask)
            os.replace(self.staged, self.target)
            self.staged = None

    def _clean_up(self) -> None:
        with suppress(OSError):
            self.stream.close()
        if self.staged:
            os.unlink(self.staged)


@contextmanager
def writing(*names: str | None, keeping: str = STANDARD) -> Iterator[list[Destination | None]]:
    """No file is replaced unless all were written. `keeping` is the input, which must not be among them."""
    places = [name if name == STANDARD else os.path.realpath(name) for name in names if name is not None]
    if keeping != STANDARD and os.path.isfile(keeping) and os.path.realpath(keeping) in places:
        raise CompileError(f"the output would overwrite the source, {keeping}", "choose another name")
    if len(set(places)) < len(places) and os.devnull not in places:
        raise CompileError("two outputs would go to one place", "give -o and --report different files")
    with ExitStack() as stack:
        destinations = [None if name is None else Destination(name, stack) for name in names]
        yield destinations
        for destination in filter(None, destinations):
            destination.commit()


def print_result(lines: Iterable[str]) -> None:
    with ExitStack() as stack:
        Destination(STANDARD, stack).write(f"{line}\n".encode() for line in lines)
