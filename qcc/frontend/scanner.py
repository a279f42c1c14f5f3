"""Blanks out comments and finds where top-level statements end, without parsing them."""

from __future__ import annotations

import re
from collections.abc import Callable

from qcc import limits
from qcc.errors import CompileError
from qcc.frontend.source import SourceFile

_COMMENT = r"""//[^\n]*|/\*[\s\S]*?(?:\*/|\Z)|"[^"\n]*"|'[^'\n]*'"""
_DIRECTIVE = r"|(?:^|(?<=[;{}])|(?<=\*/))[ \t]*(?:\#?pragma\b|@[^\W\d])[^\n]*"
_NOT_NEWLINE = re.compile(r"[^\n]")
_DELIMITER = re.compile(r"""[;{}()\[\]]|"[^"\n]*"|'[^'\n]*'""")
_ELSE = re.compile(r"\s*else\b")
_BEFORE_VALUE = re.compile(r"(?:=|\bin)\s*\Z")
_CLOSERS = {"(": ")", "[": "]", "{": "}"}


def _blank(file: SourceFile, match: re.Match[str]) -> str:
    found = match[0]
    if found[0] in "\"'":
        return found
    if not found.startswith("/*"):
        return " " * len(found)
    if len(found) < 4 or not found.endswith("*/"):
        raise CompileError("this comment is never closed", "end it with */", file.locate(match.start()))
    return _NOT_NEWLINE.sub(" ", found)


def without_comments(file: SourceFile, directive: Callable[[str, int], str] | None = None) -> str:
    """The text with comments turned to spaces, so that offsets still hold.

    `directive` is given each pragma and annotation with its offset, and gives the code to stand in its place.
    """

    def replace(match: re.Match[str]) -> str:
        if directive and match[0][0] not in "/\"'":
            return directive(match[0], match.start()).ljust(len(match[0]))
        return _blank(file, match)

    has_directives = "@" in file.text or "pragma" in file.text
    if not has_directives and "//" not in file.text and "/*" not in file.text:
        return file.text
    return re.sub(_COMMENT + _DIRECTIVE * has_directives, replace, file.text, flags=re.MULTILINE)


def statement_end(file: SourceFile, code: str, start: int) -> int:
    """The offset just past the statement at `start`. A faulty one ends early, for the parser to explain."""
    unclosed: list[re.Match[str]] = []
    for match in _DELIMITER.finditer(code, start):
        mark = match[0]
        if mark in _CLOSERS:
            unclosed.append(match)
            if len(unclosed) > limits.NESTING:
                message = f"brackets are nested too deeply: the limit is {limits.NESTING}"
                raise CompileError(message, location=file.locate(match.start()))
            continue
        if mark in ")]}":
            if not unclosed or _CLOSERS[unclosed[-1][0]] != mark:
                return match.end()
            opening = unclosed.pop().start()
            if mark != "}" or unclosed or _BEFORE_VALUE.search(code, start, opening):
                continue
        elif mark != ";" or (unclosed and unclosed[-1][0] == "{"):
            continue
        if unclosed or not _ELSE.match(code, match.end()):
            return match.end()
    if unclosed:
        raise CompileError(f"this '{unclosed[-1][0]}' is never closed", location=file.locate(unclosed[-1].start()))
    return len(code.rstrip())
