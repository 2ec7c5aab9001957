"""Streams of randomness, derived from names, that know whether they were used."""

import random
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from hashlib import shake_128
from typing import Any, Self

import numpy as np
from numpy.random.bit_generator import ISpawnableSeedSequence

from ocsbench.core.arrays import Rng


class _Seed(ISpawnableSeedSequence):
    """A hash of names, used as it is: numpy's own mixing would cost more than a short run."""

    def __init__(self, name: str) -> None:
        self._name, self.spawned = name, 0

    def generate_state(self, n_words: int, dtype: Any = np.uint32) -> Any:
        size = n_words * np.dtype(dtype).itemsize
        return np.frombuffer(shake_128(self._name.encode()).digest(size), dtype).copy()

    def spawn(self, n_children: int) -> list[Self]:
        self.spawned += n_children
        children = range(self.spawned - n_children, self.spawned)
        return [type(self)(f"{self._name}/{child}") for child in children]


class Dice:
    """`for_plugin` also seeds Python's and numpy's global generators, which scripts reach for."""

    def __init__(self, *names: str | int, for_plugin: bool = False) -> None:
        self._seed = _Seed("/".join(map(str, names)))
        self._rng: Rng | None = None
        self._globals = None
        if for_plugin:
            words = self._seed.generate_state(12)[8:]
            random.seed(words.tobytes())
            np.random.seed(words)
            self._globals = _global_state()

    def rng(self) -> Rng:
        if self._rng is None:
            self._rng = np.random.Generator(np.random.PCG64(self._seed))  # type: ignore[arg-type]
            self._untouched = self._rng.bit_generator.state
        return self._rng

    @property
    def used(self) -> bool:
        if self._rng and (self._seed.spawned or self._rng.bit_generator.state != self._untouched):
            return True
        return self._globals is not None and self._globals != _global_state()


def _global_state() -> tuple[Any, ...]:
    legacy: Any = np.random.get_state()
    return random.getstate(), legacy[1].tobytes(), legacy[2:]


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
