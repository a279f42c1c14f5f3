"""Checks each mixed word exactly against its claim, and the claims against the ledger."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from qcc.report import header
from qcc.verify import audit
from qcc.verify.channel import Channels, Found
from qcc.verify.faults import Mismatch
from qcc.verify.syntax import Claim, Reader, line_at

Progress = Callable[[str, range], Iterable[int]]
_ROUNDED_UP = 1.001
"""A claim is printed to a few digits, and so is a little more than what was charged."""
_FAULTS_SHOWN = 5


class Site(NamedTuple):
    """Where a word stands in the text, and the rotation that it has been shown to be."""

    start: int
    end: int
    angle: str
    data: str
    ancilla: str


@dataclass
class Words:
    count: int = 0
    """Of different claims: the flat form repeats a word wherever it is used."""
    claimed: float = 0.0
    term: str = "rounding"
    """Of the ledger, which holds the claims."""
    held: float = 0.0
    sites: list[Site] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)


def _judged(channels: Channels, claim: Claim) -> Found:
    found = channels.of(claim)
    if found.error > claim.error:
        raise Mismatch(f"is {found.error:.6g} from R({claim.angle}), but claims {claim.error:.6g}")
    return found


def _check_each(text: str, reader: Reader, words: Words, progress: Progress) -> None:
    places = list(reader.listing.claims)
    smallest = min((claim.error for claim, _, _ in places), default=1)
    channels = Channels(reader, smallest, cancels=words.term == "rounding")
    known: dict[Claim, Found | None] = {}
    wrong: list[tuple[int, str]] = []
    for index in progress("word", range(len(places))):
        claim, start, end = places[index]
        if claim not in known:
            try:
                known[claim] = _judged(channels, claim)
            except Mismatch as mismatch:
                known[claim] = None
                wrong.append((start, str(mismatch)))
        if (found := known[claim]) and found.data and found.ancilla:
            words.sites.append(Site(start, end, claim.angle, found.data, found.ancilla))
    words.faults += [f"the mixed word on line {line_at(text, start)} {fault}" for start, fault in wrong[:_FAULTS_SHOWN]]
    if len(wrong) > _FAULTS_SHOWN:
        words.faults.append(f"{len(wrong):,} mixed words are wrong in all")


def check(text: str, report: header.Report, progress: Progress) -> Words:
    """Where nothing is charged to rounding, no coin was to be tossed, and single runs must be within the error."""
    term, figures = "rounding" if report["error"]["rounding"] else "synthesis", header.figures(report)
    held, total = figures.get(f"error.{term}") or 0, report["error"]["total"]
    words, reader = Words(term=term, held=min(held, total) if total < 2 else held), Reader()
    try:
        listing = reader.file(text)
        words.count = len({claim[:2] for claim, _, _ in listing.claims})
        _check_each(text, reader, words, progress)
        words.claimed = audit.claimed_error(listing, report["input"]["qubits"])
    except Mismatch as mismatch:
        words.faults.append(str(mismatch))
    except RecursionError:
        words.faults.append("the compiled file has a definition that uses itself, or nests too deeply")
    if not words.claimed <= words.held * _ROUNDED_UP:
        words.faults.append(
            f"the mixed words claim {words.claimed:.4g} or more in all, but the report allows them {words.held:.4g}"
        )
    return words
