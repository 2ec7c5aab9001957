"""How a scheme's summability alpha grows with the number of customers."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from ocsbench.core.harmonic import harmonic_number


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
