"""The contract for cost-sharing schemes."""

from collections.abc import Sequence
from typing import Any, ClassVar

from numpy.typing import ArrayLike

from ocsbench.core.component import Component
from ocsbench.core.guarantee import Precondition
from ocsbench.sharing.moulin import Admission, GrowingMoulin, LiteralMoulin
from ocsbench.sharing.summability import Summability


class Scheme(Component):
    """Splits the cost of serving a set of customers among them, never charging more in all.

    What it claims here is what FairShare derives its multiplier and its bound from.
    """

    role: ClassVar[str] = "scheme"
    #: Whether nobody's share rises when more customers are served.
    cross_monotonic: ClassVar[bool] = False
    #: The shares on joining, in any order, add up to at most alpha(N) times the cost.
    alpha: ClassVar[Summability | None] = None
    #: What `gamma` assumes of an instance.
    requires: ClassVar[Sequence[Precondition]] = ()

    def shares(self, setting: Any, requests: Sequence[Any]) -> ArrayLike:
        """What each of the requests pays if exactly these are served."""
        raise NotImplementedError(f"{type(self).__name__} must define shares(...)")

    def gamma(self, setting: Any) -> float | None:
        """The shares recover at least 1/gamma of the cost; None if nothing is proved."""
        return None

    def admission(self, setting: Any) -> Admission:
        """The online Moulin mechanism for these shares. Override only to make it faster."""
        mechanism = GrowingMoulin if self.cross_monotonic else LiteralMoulin
        return mechanism(lambda requests: self.shares(setting, requests))
