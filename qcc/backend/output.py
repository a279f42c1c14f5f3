"""Streams a compiled file. The body is spooled first, since the header holds its checksum."""

from __future__ import annotations

import hashlib
import tempfile
from collections.abc import Iterable, Iterator
from itertools import islice

from qcc.backend.compact.program import CompactWriter
from qcc.backend.flat import FlatWriter
from qcc.backend.writer import Writer
from qcc.errors import CompileError
from qcc.lower.lowered import Lowered
from qcc.report import header

_IN_MEMORY = 32 << 20
_PIECE = 1 << 20
_LINES_AT_ONCE = 2000
_LARGE_FLAT_FILE, _LARGEST_FLAT_FILE = 10**7, 10**10


class Output:
    def __init__(self, lowered: Lowered, report: header.Report, basis: str, flat: bool) -> None:
        self.writer: Writer = (FlatWriter if flat else CompactWriter)(lowered, basis)
        self.warnings = list(self.writer.names.warnings)
        self.report, self.basis = report, basis
        if isinstance(self.writer, FlatWriter) and (size := self.writer.estimated_bytes()) > _LARGE_FLAT_FILE:
            message = f"the flat form will be very large, about {size / 1e6:,.0f} MB"
            if size > _LARGEST_FLAT_FILE:
                raise CompileError(f"{message}: the limit is {_LARGEST_FLAT_FILE // 10**6:,} MB", "drop --flat")
            self.warnings.append(f"{message}; the compact form is far smaller")

    def pieces(self) -> Iterator[bytes]:
        with tempfile.SpooledTemporaryFile(_IN_MEMORY) as spool:
            for piece in _joined(self.writer.body()):
                spool.write(piece)
            preamble = b"".join(_joined(self.writer.preamble()))
            opening = header.opening(self.report, [*self.writer.notes(), *header.basis_notes(self.basis)]).encode()
            digest = hashlib.sha256(opening + preamble)
            spool.seek(0)
            while piece := spool.read(_PIECE):
                digest.update(piece)
            yield opening + header.checksum_line(digest.hexdigest()).encode() + preamble
            spool.seek(0)
            while piece := spool.read(_PIECE):
                yield piece


def _joined(lines: Iterable[str]) -> Iterator[bytes]:
    lines = filter(None, lines)
    while some := list(islice(lines, _LINES_AT_ONCE)):
        yield ("\n".join(some) + "\n").encode()
