"""How a scheme's summability alpha grows with the number of customers."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from scipy.special import digamma


def harmonic_number(n: int) -> float:
    if n <= 100:
        return math.fsum(1 / k for k in range(1, n + 1))
    return float(digamma(n + 1) - digamma(1))


def log_squared(x: float) -> float:
    """Q(x) = 1 + u + u^2/2 with u = max(0, ln x)."""
    u = math.log(max(x, 1))
    return 1 + u + u * u / 2


@dataclass(frozen=True)
class Summability:
    """alpha(N), which grows like (ln N) ** log_power."""

    formula: str
    function: Callable[[int], float]
    log_power: int

    def __call__(self, n: int) -> float:
        return self.function(n) if n > 0 else 0.0


HARMONIC = Summability("H_N", harmonic_number, 1)
