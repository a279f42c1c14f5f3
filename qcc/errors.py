"""The one exception that users see, and how it is laid out."""

from __future__ import annotations

import re
from dataclasses import dataclass

_SHOWN_WIDTH = 100
_TOKEN = re.compile(r"[\w$.]+")


@dataclass(frozen=True)
class Location:
    """A place in a file. Lines and columns start at 1."""

    file: str
    line: int
    column: int
    text: str

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"

    def excerpt(self) -> str:
        start = max(0, self.column - 1 - _SHOWN_WIDTH * 2 // 3) if len(self.text) > _SHOWN_WIDTH else 0
        shown = "".join(c if c.isprintable() else " " for c in self.text[start : start + _SHOWN_WIDTH])
        indent = self.column - 1 - start
        token = _TOKEN.match(shown, indent)
        gutter = " " * len(str(self.line))
        marker = " " * indent + "^" * (len(token[0]) if token else 1)
        return f"{gutter}--> {self}\n{gutter} |\n{self.line} | {shown.rstrip()}\n{gutter} | {marker}"


class CompileError(Exception):
    """The source or the options cannot be compiled. `str()` gives the position and the cause."""

    def __init__(self, message: str, hint: str | None = None, location: Location | None = None) -> None:
        super().__init__(message, hint, location)
        self._message, self._hint, self._location = message, hint, location

    def _place(self, location: Location) -> None:
        """Code that works on values raises without a position; the innermost caller with one adds it."""
        if self._location is None:
            self._location = location

    def __str__(self) -> str:
        parts = [self._message]
        if self._location:
            parts.append(self._location.excerpt())
        if self._hint:
            parts.append(f"help: {self._hint}")
        return "\n".join(parts)
