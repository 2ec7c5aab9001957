"""Every outcome of a `partial` order."""

import math
from collections import Counter
from itertools import permutations, product


def shuffles(values, p):
    """Each sequence that can arrive, with its probability."""
    found = Counter()
    for marks in product([False, True], repeat=len(values)):
        places = [place for place, marked in enumerate(marks) if marked]
        chance = p ** len(places) * (1 - p) ** (len(values) - len(places))
        for sources in permutations(places) if chance else ():
            moved = dict(zip(places, sources, strict=True))
            arrived = tuple(values[moved.get(place, place)] for place in range(len(values)))
            found[arrived] += chance / math.factorial(len(places))
    return found.items()
