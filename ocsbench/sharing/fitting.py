"""The scheme `auto`, for problems whose usual scheme depends on the instance."""

from typing import Any

from ocsbench.sharing.centres import PalTardosRentOrBuy
from ocsbench.sharing.makespan import BleischwitzSchoppmann, BrennerSchafer
from ocsbench.sharing.sampled import RoughgardenSundararajan
from ocsbench.sharing.scheme import Scheme


class ForLeases(Scheme):
    """pal-tardos-rent-or-buy with a root, else roughgarden-sundararajan."""

    name = "auto"
    problem = "rent-or-buy-selection"
    cross_monotonic = True

    def _for_setting(self, setting: Any) -> Scheme:
        return RoughgardenSundararajan() if setting.root is None else PalTardosRentOrBuy()


class ForMachines(Scheme):
    """brenner-schafer on identical machines, else bleischwitz-schoppmann."""

    name = "auto"
    problem = "scheduling-selection"
    cross_monotonic = True

    def _for_setting(self, setting: Any) -> Scheme:
        return BrennerSchafer() if setting.are_identical else BleischwitzSchoppmann()
