"""The schemes in which each customer's ghost grows for ever and pays towards every site."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ocsbench.core.arrays import Floats
from ocsbench.core.guarantee import Precondition
from ocsbench.offline.facility.fill_times import ghost_shares
from ocsbench.offline.facility.metric import METRIC
from ocsbench.offline.facility.periods import Horizon
from ocsbench.offline.facility.sites import Sites
from ocsbench.sharing.ghost_admission import GhostAdmission
from ocsbench.sharing.moulin import Admission
from ocsbench.sharing.scheme import Scheme
from ocsbench.sharing.summability import HARMONIC


class _Ghosts(Scheme):
    cross_monotonic = True
    alpha = HARMONIC

    def shares(self, setting: Sites, requests: Sequence[Any]) -> Floats:
        distances = setting.distances([request.at for request in requests])
        return ghost_shares(setting.costs, distances, np.ones(len(requests)))

    def admission(self, setting: Sites) -> Admission:
        # The fast path computes the shares itself, so it would ignore a subclass's own.
        if type(self).shares is not _Ghosts.shares:
            return super().admission(setting)
        return GhostAdmission(setting)


class PalTardos(_Ghosts):
    """A customer pays the time at which its ghost first touches a site that is paid for.

    Pál 2005, Section 3.2.4 and Theorem 3.17: gamma = 3 on a metric.
    """

    name = "pal-tardos"
    problem = "facility-selection"
    requires = (METRIC,)

    def gamma(self, setting: Sites) -> float:
        return 3.0


class XuYang(_Ghosts):
    """The ghost shares with a site in every period.

    Our reconstruction of the scheme that Elmachtoub and Levi 2015 cite. gamma is
    2 + max(b/h, h/b), where their table has max(b/h, h/b), which these shares miss.
    """

    name = "xu-yang"
    problem = "lot-sizing-selection"
    requires = (
        Precondition("equal costs in all periods", lambda case: case.instance.setting.is_uniform),
        Precondition(
            "a finite backlog cost, or free holding",
            lambda case: XuYang().gamma(case.instance.setting) is not None,
        ),
    )

    def gamma(self, setting: Horizon) -> float | None:
        if not setting.is_uniform:
            return None
        cheaper, dearer = sorted((float(setting.holding[0]), setting.backlog))
        if cheaper == 0:
            return 1.0
        return None if dearer == math.inf else 2 + dearer / cheaper
