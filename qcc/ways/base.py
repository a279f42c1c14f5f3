"""The interface of a way to apply an angle, and the plan that ways add themselves to."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, ClassVar

from qcc.budget.ledger import Ledger
from qcc.budget.shares import Budget
from qcc.ir import ops
from qcc.options import Options

if TYPE_CHECKING:
    from qcc.lower.layout import Layout
    from qcc.planner.market import Market


@dataclass(frozen=True, eq=False)
class Plan:
    """All figures are estimates, for the rotations alone. A plan is a draft until a WordWay has joined it."""

    ways: tuple[Way, ...] = ()
    """In the order in which they pick their angles."""
    t_count: float = 0
    left: float = 0
    """The rotations that no way serves yet."""
    word_uses: float = 0
    """The words that close chains."""
    states: int = 0
    slots: int = 0
    """The most states that are alive at once. Each takes two qubits."""
    carries: int = 0
    closing_carries: int = 0
    """Those that are busy while a word closes a chain."""
    discount: float = 0
    """How many typical words those that are left cost less than."""
    error: float = 0
    distillable: int = 0
    """The catalysts that one phase-gradient state could stand in for."""
    measurements: float = 0

    @property
    def spare(self) -> int:
        return max((way.spare for way in self.ways if isinstance(way, WordWay)), default=0)

    @property
    def ancillas(self) -> int:
        return 2 * self.slots + self.carries


@dataclass(frozen=True, eq=False, kw_only=True)
class Way(ABC):
    """The class prices a way. An instance is its part in one plan."""

    name: ClassVar[str]
    kind: ClassVar[str]
    """The kind of op that its rotations become."""
    uses: Mapping[int, int] = field(default_factory=dict)
    """The angles that it serves, once the plan is carried out."""

    @classmethod
    @abstractmethod
    def price(cls, market: Market, drafts: Sequence[Plan]) -> Iterable[Plan]:
        """The plans that this way adds to the drafts of the ways before it."""

    def take(self, uses: Mapping[int, int], budget: Budget) -> Way:
        """This part, serving those of the angles that it wants. By default it wants all."""
        return replace(self, uses=uses)

    @abstractmethod
    def lower(self, step: str, layout: Layout) -> Layout:
        """Its share of a pass that the pipeline leaves to the ways."""

    @abstractmethod
    def charge(self) -> Ledger:
        """The error of what it has emitted."""

    @property
    def detail(self) -> str:
        """What the summary adds to its line."""
        return ""


@dataclass(frozen=True, eq=False, kw_only=True)
class WordWay(Way):
    """Completes a plan: it takes the angles that are left, and closes the chains."""

    kind = ops.WORD
    spare: ClassVar[int] = 0
    """The ancillas that a word needs."""

    @staticmethod
    @abstractmethod
    def is_offered(options: Options) -> bool:
        """Whether the options allow it."""

    @staticmethod
    @abstractmethod
    def word_price(options: Options, error: float) -> float:
        """The T count of one word, for a typical angle."""

    @staticmethod
    def word_measurements(market: Market) -> float:
        return 0

    @staticmethod
    def discounts(options: Options, uses: Mapping[int, float], error: float) -> dict[int, float]:
        """For the angles that are not typical, the part of that price that they save. It may be negative."""
        return {}

    @classmethod
    def price(cls, market: Market, drafts: Sequence[Plan]) -> Iterable[Plan]:
        part = cls()
        for draft in drafts:
            carries = draft.carries
            if draft.left or draft.word_uses:
                carries = max(carries, draft.closing_carries + cls.spare)
            measurements = draft.measurements + (draft.left + draft.word_uses) * cls.word_measurements(market)
            yield replace(
                draft, ways=(*draft.ways, part), t_count=market.total(draft), carries=carries, measurements=measurements
            )
