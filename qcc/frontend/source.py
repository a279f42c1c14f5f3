"""Decoding files, and finding the line and column of a position in them."""

from __future__ import annotations

import codecs
import re
from dataclasses import dataclass
from pathlib import Path

from qcc.errors import CompileError, Location

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WIDE_SPACE = re.compile("[\x0b\x0c\x1a\xa0\u2000-\u200b\u202f\u3000\ufeff]")


def decode(data: bytes, name: str) -> str:
    """Bytes that are not UTF-8 become U+FFFD: harmless in a comment, and an error anywhere else."""
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    if encoding is None and 0 in data[:2] and len(data) % 2 == 0 and any(data[:2]):
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    if encoding is None:
        return data.decode("utf-8-sig", errors="replace")
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        raise CompileError(f"{name} starts like {encoding} but is damaged at byte {error.start}") from None


def read_text(path: Path) -> str:
    try:
        return decode(path.read_bytes(), str(path))
    except OSError as error:
        raise CompileError(f"cannot read {path}: {error.strerror or error}") from None


@dataclass(frozen=True)
class SourceFile:
    name: str
    text: str
    base: int
    """Positions are offsets into all the files laid end to end; this file starts here."""

    def locate(self, offset: int) -> Location:
        start = self.text.rfind("\n", 0, offset) + 1
        end = self.text.find("\n", offset)
        line = self.text[start : end if end >= 0 else None]
        return Location(self.name, self.text.count("\n", 0, start) + 1, offset - start + 1, line)


class Sources:
    def __init__(self) -> None:
        self.files: list[SourceFile] = []

    def add(self, name: str, text: str) -> SourceFile:
        text = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
        base = self.files[-1].base + len(self.files[-1].text) + 1 if self.files else 0
        self.files.append(SourceFile(name, _WIDE_SPACE.sub(" ", text), base))
        return self.files[-1]

    def locate(self, position: int) -> Location:
        file = next(file for file in reversed(self.files) if file.base <= position)
        return file.locate(position - file.base)


@dataclass(frozen=True, slots=True)
class Chunk:
    """Where one separately parsed statement starts. The spans of its nodes count from there."""

    file: SourceFile
    offset: int

    def locate(self, line: int = 1, column: int = 0) -> Location:
        offset = self.offset
        for _ in range(line - 1):
            offset = self.file.text.find("\n", offset) + 1
        return self.file.locate(min(offset + column, len(self.file.text)))
