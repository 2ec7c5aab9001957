"""Small selection instances, and their optima by brute force that shares no code with ocsbench."""

import math
from itertools import chain, combinations

import networkx as nx
import numpy as np

FACILITY, LOT_SIZING, STEINER = PROBLEMS = (
    "facility-selection",
    "lot-sizing-selection",
    "steiner-tree-selection",
)


def customers(points, penalties, key="at"):
    return [{key: point, "penalty": r} for point, r in zip(points, penalties, strict=True)]


WORKED = {
    FACILITY: {
        "space": {"kind": "line", "points": list(range(11))},
        "facilities": [{"at": 0, "cost": 6}, {"at": 10, "cost": 4}],
        "requests": customers([1, 2, 9, 0, 5, 10], [4, 4, 2, 3, 1, 3]),
    },
    LOT_SIZING: {
        "periods": 6,
        "setup": 5,
        "holding": 1,
        "backlog": 2,
        "requests": customers([2, 3, 6, 2, 5], [3, 3, 2, 2, 4], "due"),
    },
    STEINER: {
        "space": {
            "kind": "graph",
            "nodes": 5,
            "edges": [[0, 1, 4], [1, 2, 1], [1, 3, 2], [2, 4, 3], [3, 4, 2]],
        },
        "root": 0,
        "requests": customers([2, 3, 4, 2], [2, 2, 1, 1.5]),
    },
}


def subsets(items):
    items = list(items)
    return chain.from_iterable(combinations(items, size) for size in range(len(items) + 1))


def random_data(problem, seed, *, scale=1.0, n=6, points=7, tree=False):
    """Odd seeds use small whole numbers, and so have ties, zeros and coincident points.

    Graphs have parallel edges and loops, and their last node is isolated.
    """
    rng = np.random.default_rng(seed)

    def cost(high):
        return scale * float(rng.integers(high + 1) if seed % 2 else rng.uniform(0, high))

    def requests(where, key):
        places = rng.choice(where, n).tolist()
        optional = [rng.random() < 0.85 or (key == "at" and at == points - 1) for at in places]
        return customers(places, [cost(7) if may else None for may in optional], key)

    if problem == LOT_SIZING:
        uneven = seed % 3 == 0
        return {
            "periods": points,
            "setup": [cost(8) for _ in range(points)] if uneven else cost(8),
            "holding": [cost(2) for _ in range(points)] if uneven else cost(2),
            "backlog": None if seed % 5 == 0 else cost(3),
            "requests": requests(range(1, points + 1), "due"),
        }
    edges = [[int(rng.integers(node)), node, cost(4)] for node in range(1, points - 1)]
    if not tree:
        edges += [[*rng.integers(points - 1, size=2).tolist(), cost(4)] for _ in range(2 * points)]
    data = {
        "space": {"kind": "graph", "nodes": points, "edges": edges},
        "requests": requests(range(points), "at"),
    }
    if problem == STEINER:
        return {**data, "root": int(rng.integers(points - 1))}
    sites = rng.integers(points - 1, size=min(5, points)).tolist()
    return {**data, "facilities": [{"at": at, "cost": cost(8)} for at in sites]}


def as_networkx(space):
    graph = nx.MultiGraph()
    graph.add_nodes_from(range(space["nodes"]))
    graph.add_weighted_edges_from(space["edges"])
    return graph


def brute_force(problem, data):
    penalties = [math.inf if r["penalty"] is None else r["penalty"] for r in data["requests"]]
    if problem == STEINER:
        return _best_tree(data, penalties)
    costs, table = lot_sizing_table(data) if problem == LOT_SIZING else facility_table(data)
    return min(
        sum(costs[p] for p in chosen)
        + sum(min([r, *(row[p] for p in chosen)]) for row, r in zip(table, penalties, strict=True))
        for chosen in subsets(range(len(costs)))
    )


def facility_table(data):
    distance, sites = nx.floyd_warshall(as_networkx(data["space"])), data["facilities"]
    table = [[distance[r["at"]][site["at"]] for site in sites] for r in data["requests"]]
    return [site["cost"] for site in sites], table


def lot_sizing_table(data):
    setup, holding = (np.broadcast_to(data[key], data["periods"]) for key in ("setup", "holding"))
    late = math.inf if data["backlog"] is None else data["backlog"]
    return setup, [
        [
            sum(holding[order - 1 : due - 1]) if order <= due else late * (order - due)
            for order in range(1, data["periods"] + 1)
        ]
        for due in (request["due"] for request in data["requests"])
    ]


def _best_tree(data, penalties):
    graph, best = as_networkx(data["space"]), math.inf
    for nodes in subsets(graph):
        if data["root"] not in (None, *nodes):
            continue
        if not nodes or nx.is_connected(graph.subgraph(nodes)):
            length = nx.minimum_spanning_tree(graph.subgraph(nodes)).size("weight")
            left = zip(data["requests"], penalties, strict=True)
            best = min(best, length + sum(r for request, r in left if request["at"] not in nodes))
    return best
