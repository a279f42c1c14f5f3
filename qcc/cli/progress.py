"""A progress bar on standard error, shown only on a terminal and only once the work proves long."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

from qcc.pipeline import DUMPS

Item = TypeVar("Item")
_PATIENCE, _REFRESH = 0.7, 0.1
_WIDTH = 24


class Progress:
    def __init__(self, quiet: bool = False) -> None:
        self.enabled = not quiet and sys.stderr.isatty()
        self.next_draw = time.monotonic() + _PATIENCE
        self.visible = False

    def _draw(self, label: str, share: float) -> None:
        if self.enabled and time.monotonic() >= self.next_draw:
            filled = round(share * _WIDTH)
            sys.stderr.write(f"\r[{'#' * filled:-<{_WIDTH}}] {share:4.0%} {label}\x1b[K")
            sys.stderr.flush()
            self.next_draw, self.visible = time.monotonic() + _REFRESH, True

    def stage(self, finished: str) -> None:
        done = DUMPS.index(finished) + 1
        self._draw(DUMPS[done] if done < len(DUMPS) else "writing", done / (len(DUMPS) + 1))

    def over(self, label: str, items: Iterable[Item], total: int) -> Iterator[Item]:
        for done, item in enumerate(items):
            self._draw(f"{label} {done:,} of {total:,}", done / total)
            yield item

    def __enter__(self) -> Progress:
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()

    def clear(self) -> None:
        if self.visible:
            sys.stderr.write("\r\x1b[K")
            self.visible = False
