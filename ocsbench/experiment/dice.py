"""Streams of randomness, derived from names, that know whether they were used."""

import random
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from ocsbench.core.arrays import Rng
from ocsbench.core.identity import digest


class Dice:
    """`for_plugin` also seeds Python's and numpy's global generators, which scripts reach for."""

    def __init__(self, *names: Any, for_plugin: bool = False) -> None:
        seed = int(digest(*names), 16)
        self.rng = np.random.default_rng(seed)
        self._for_plugin = for_plugin
        if for_plugin:
            random.seed(seed)
            np.random.seed([seed >> 32, seed & 0xFFFFFFFF])
        self._untouched = self._state()

    @property
    def used(self) -> bool:
        return self._state() != self._untouched

    def _state(self) -> tuple[Any, ...]:
        bits: Any = self.rng.bit_generator
        own = bits.state, bits.seed_seq.n_children_spawned
        if not self._for_plugin:
            return own
        legacy: Any = np.random.get_state()
        return own, random.getstate(), legacy[1].tobytes(), legacy[2:]


def has_own_dice(player: object, handed: Rng) -> bool:
    """Whether an object or its module holds a source of randomness that no seed of ours reaches."""
    module = sys.modules.get(type(player).__module__)
    kinds = np.random.Generator, np.random.RandomState, random.Random
    return any(
        isinstance(value, kinds) and value is not handed
        for holder in (player, type(player), module)
        for value in getattr(holder, "__dict__", {}).values()
    )


@contextmanager
def global_dice_restored() -> Iterator[None]:
    """Leave the caller's global generators as they were."""
    pythons, numpys = random.getstate(), np.random.get_state()
    try:
        yield
    finally:
        random.setstate(pythons)
        np.random.set_state(numpys)
