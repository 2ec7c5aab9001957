"""Small facility location instances, and the primal-dual algorithm as it is printed."""

import math
from itertools import product

import numpy as np

from tests.support.selection import subsets

SINGLE, MULTI = "online-facility-location", "multicommodity-facility-location"


def on_a_line(points, costs, requests, **more):
    return {
        "space": {"kind": "line", "points": list(points)},
        "facilities": [{"at": at, "cost": cost} for at, cost in enumerate(costs)],
        "requests": [
            {"at": r} if np.isscalar(r) else {"at": r[0], "commodities": r[1]} for r in requests
        ],
        **more,
    }


def random_single(seed, n=8, sites=5, scale=1.0):
    """Odd seeds use whole numbers, and so have ties, free sites and coincident points."""
    rng = np.random.default_rng(seed)
    points, costs = (rng.uniform(0, 9, size) for size in (sites + 2, sites))
    if seed % 2:
        points, costs = points.round(), costs.round()
    return on_a_line(scale * points, scale * costs, rng.integers(sites + 2, size=n).tolist())


def random_multi(seed, n=5, sites=3, commodities=3, scale=1.0):
    rng, data = np.random.default_rng(seed), random_single(seed, n, sites, scale)
    for facility in data["facilities"]:
        facility["cost"] = facility["cost"] / 2 or scale
    for request in data["requests"]:
        request["commodities"] = rng.permutation(commodities)[: rng.integers(1, 4)].tolist()
    # The larger of two additive prices is monotone and subadditive, and need not be submodular.
    members = np.arange(1, 2**commodities)[:, None] >> np.arange(commodities) & 1
    explicit = (rng.integers(1, 4, (sites, 2, commodities)) @ members.T).max(axis=1)
    kinds = [
        {"kind": "power", "x": float(rng.choice([0, 0.6, 1, 2]))},
        {"kind": "blocks", "block": 2},
        {"kind": "table", "table": [2, *[3] * (commodities - 2), 4.5]},
        {"kind": "explicit", "table": explicit.tolist()},
        {"kind": "power", "x": 1},
    ]
    connection = "per-commodity" if seed % 3 == 0 else "per-facility"
    return {**data, "commodities": commodities, "cost": kinds[seed % 5], "connection": connection}


def price(data, site, offered):
    cost, size = data["cost"], len(offered)
    base = {
        "power": lambda: size ** (cost["x"] / 2),
        "blocks": lambda: math.ceil(size / cost["block"]),
        "table": lambda: cost["table"][size - 1],
        "explicit": lambda: cost["table"][site][sum(2**each for each in offered) - 1],
    }[cost["kind"]]
    return data["facilities"][site]["cost"] * base() if offered else 0


def demands(data):
    """Each request as its distances to the sites, and its commodities."""
    points = np.array(data["space"]["points"])
    sites = points[[facility["at"] for facility in data["facilities"]]]
    for request in data["requests"]:
        distances, wanted = abs(sites - points[request["at"]]), sorted(request["commodities"])
        singly = data["connection"] == "per-commodity"
        yield from ((distances, part) for part in ([[e] for e in wanted] if singly else [wanted]))


def brute_force_multi(data):
    sites, wishes = range(len(data["facilities"])), list(demands(data))

    def total(offers):
        covers = [(chosen, {e for m in chosen for e in offers[m]}) for chosen in subsets(sites)]
        return sum(price(data, m, offers[m]) for m in sites) + sum(
            min(
                (sum(d[m] for m in ms) for ms, has in covers if has >= set(wanted)),
                default=math.inf,
            )
            for d, wanted in wishes
        )

    return min(map(total, product(subsets(range(data["commodities"])), repeat=len(sites))))


def printed_primal_dual(data):
    """The cost and the duals of Algorithm 1, with every bid computed afresh."""
    everything, sites = tuple(range(data["commodities"])), range(len(data["facilities"]))
    opened, past, cost = [], [], 0.0

    def nearest(d, kind):
        return min([(d[m], m) for m, has in opened if set(has) >= set(kind)], default=(math.inf, 0))

    def quote(d, kind):
        bids = sum(
            np.maximum(min(sum(a[e] for e in kind if e in a), nearest(dj, kind)[0]) - dj, 0)
            for dj, a in past
        )
        quotes = (d + [price(data, m, kind) for m in sites] - bids).round(9)
        if quotes.min() < nearest(d, kind)[0] - 1e-8:
            return quotes.min(), [(int(quotes.argmin()), kind)]
        return nearest(d, kind)[0], []

    for d, wanted in demands(data):
        small, (total, large) = {e: quote(d, (e,)) for e in wanted}, quote(d, everything)
        duals = {e: t for e, (t, _) in small.items()}
        if sum(duals.values()) < total - 1e-8:
            opened += [facility for _, new in small.values() for facility in new]
            cost += sum(nearest(d, (e,))[0] for e in wanted)
        else:
            opened += large
            cost += nearest(d, everything)[0]
            low, high = 0, total
            for _ in range(60):
                level = (low + high) / 2
                enough = sum(min(t, level) for t in duals.values()) >= total
                low, high = (low, level) if enough else (level, high)
            duals = {e: min(t, high) for e, t in duals.items()}
        past.append((d, duals))
    return cost + sum(price(data, *f) for f in opened), [sum(a.values()) for _, a in past]
