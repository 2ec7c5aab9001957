"""FairShare: online selection from any cross-monotonic cost-sharing scheme."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, Literal

from ocsbench.core.algorithm import Algorithm
from ocsbench.core.arrays import Rng
from ocsbench.core.guarantee import Case, Guarantee, Precondition
from ocsbench.core.parameters import REQUIRED, Positive, param
from ocsbench.core.tolerance import TIE
from ocsbench.problems.selection.problems import EVERY_PROBLEM, PROBLEMS
from ocsbench.problems.selection.requests import Request
from ocsbench.sharing.scheme import Scheme
from ocsbench.sharing.summability import HARMONIC

#: Stands in for an unproved gamma when choosing c, and never in a bound.
_ASSUMED_GAMMA = 4.0


class FairShare(Algorithm):
    """Accept a customer who survives the Moulin mechanism among everyone so far.

    Each customer bids c times its penalty, and rejected ones keep bidding. `auto` is the c that
    minimises the bound for N customers, `paper` the one in the paper's table, and `anytime`
    (our extension) is not told N: customer k takes `auto` for k rounded up to a power of two.
    Elmachtoub and Levi 2015, doi:10.1287/moor.2014.0684.
    """

    name = "fairshare"
    problem = EVERY_PROBLEM

    scheme: Scheme = param(REQUIRED, "how the cost is shared")
    c: Positive | Literal["auto", "paper", "anytime"] = param("auto", "the multiplier of the bids")

    @classmethod
    def defaults(cls, problem: str) -> Mapping[str, Any]:
        return {"scheme": PROBLEMS[problem].default_scheme()} if problem in PROBLEMS else {}

    @property
    def told(self) -> Sequence[str]:
        return ("n",) if self.c in ("auto", "paper") else ()

    @property
    def guarantees(self) -> Sequence[Guarantee]:
        scheme = self.scheme
        requires = (
            Precondition("a cross-monotonic scheme", lambda _: scheme.cross_monotonic),
            *scheme.requires,
            Precondition(
                "a scheme with proved alpha and gamma",
                lambda case: None not in (scheme.alpha, scheme.gamma(case.instance.setting)),
            ),
        )
        citation = "Elmachtoub and Levi 2015, Theorem 1"
        formula = "max(1 + gamma c, gamma + alpha(N)/c)"
        if self.c == "anytime":
            citation += ", extended by us"
            formula = "max(1 + gamma c_N, gamma + sum_k (alpha(k) - alpha(k-1))/c_k)"
        return (Guarantee(self._bound, citation=citation, formula=formula, requires=requires),)

    def multiplier(self, setting: Any, n: int) -> float:
        """c for n customers; under `anytime`, for the n-th."""
        if not isinstance(self.c, str):
            return self.c
        gamma, alpha = self.scheme.gamma(setting) or _ASSUMED_GAMMA, self.scheme.alpha or HARMONIC
        n = max(n, 1)
        if self.c == "paper":
            return math.sqrt(max(1, math.log(n)) ** alpha.log_power) / gamma
        if self.c == "anytime":
            n = 1 << (n - 1).bit_length()
        return (gamma - 1 + math.sqrt((gamma - 1) ** 2 + 4 * gamma * alpha(n))) / (2 * gamma)

    def _bound(self, case: Case) -> float:
        setting, n = case.instance.setting, len(case.instance.requests)
        gamma, alpha = self.scheme.gamma(setting), self.scheme.alpha
        assert gamma is not None and alpha is not None
        # The multiplier is constant between these counts.
        ends = [n]
        if self.c == "anytime":
            ends = [min(n, 1 << power) for power in range(n.bit_length() + 1)]
        rejecting = sum(
            (alpha(end) - alpha(start)) / self.multiplier(setting, end)
            for start, end in zip([0, *ends], ends, strict=False)
        )
        return max(1 + gamma * self.multiplier(setting, n), gamma + rejecting)

    def start(self, setting: Any, rng: Rng, n: int = 1) -> None:
        self._setting, self._arrivals = setting, 0
        self._admission = self.scheme.admission(setting)
        self._c = self.multiplier(setting, n)

    def decide(self, request: Request) -> bool:
        if self.c == "anytime":
            self._arrivals += 1
            self._c = self.multiplier(self._setting, self._arrivals)
        # Raised by the tolerance, so that ties accept.
        return self._admission.admit(request, self._c * request.penalty * (1 + TIE))
