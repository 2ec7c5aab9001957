"""Small network design instances, and their optima by enumeration."""

import math
from collections import Counter

import networkx as nx
import numpy as np

from tests.support.selection import subsets

TREE, FOREST = "online-steiner-tree", "online-steiner-forest"
NODE_TREE, NODE_DESIGN = "node-weighted-steiner-tree", "node-weighted-network-design"
PC_TREE, PC_FOREST = "prize-collecting-steiner-tree", "prize-collecting-steiner-forest"
DEGREE_FOREST, GROUPS = "degree-bounded-steiner-forest", "degree-bounded-group-steiner-tree"
WEIGHTED = "degree-bounded-weighted-steiner-tree"
PROBLEMS = TREE, FOREST, NODE_TREE, NODE_DESIGN, PC_TREE, PC_FOREST, DEGREE_FOREST, GROUPS, WEIGHTED


def graph(nodes, edges):
    return {"kind": "graph", "nodes": nodes, "edges": edges}


def path(weights, *requests):
    edges = [[k, k + 1] for k in range(len(weights) - 1)]
    return {"space": graph(len(weights), edges), "weights": weights, "requests": list(requests)}


def small(problem, seed, scale=1.0, nodes=7, extra=3, requests=3):
    """Ties, zero costs and repeated terminals are common."""
    rng = np.random.default_rng(seed)

    def cost():
        return scale * float(rng.choice([0, 1, 2, 3, 7.5, 20]))

    def some(count):
        return rng.integers(nodes, size=count).tolist()

    ends = {(int(rng.integers(v)), v) for v in range(1, nodes)}
    ends |= {(min(e), max(e)) for e in (some(2) for _ in range(extra)) if e[0] != e[1]}
    data = {"space": graph(nodes, [[*edge, cost()] for edge in sorted(ends)])}
    is_prized = problem in (PC_TREE, PC_FOREST)
    if problem in (NODE_TREE, NODE_DESIGN) or (is_prized and seed % 2):
        data["weights"] = [cost() for _ in range(nodes)]
    if problem.endswith("tree"):
        data["root"] = some(1)[0]
    if problem.startswith("degree"):
        uneven = [rng.choice([0.5, 1, 3, None]) for _ in range(nodes)]
        data["bounds"] = 2 + seed % 2 if problem == WEIGHTED else uneven if seed % 2 else 1

    def request():
        if problem == GROUPS:
            return {"group": some(2)}
        if problem == NODE_DESIGN and (kind := rng.integers(3)):
            return {"t_join": some(4)} if kind == 1 else {"sources": some(2), "sinks": some(2)}
        penalty = {"penalty": 2 * cost() if rng.random() < 0.8 else None} if is_prized else {}
        return {**({"at": some(1)[0]} if "root" in data else {"pair": some(2)}), **penalty}

    return {**data, "requests": [request() for _ in range(requests)]}


def is_met(request, label, root):
    if "group" in request:
        return any(label[node] == label[root] for node in request["group"])
    if "t_join" in request:
        return not any(count % 2 for count in Counter(label[v] for v in request["t_join"]).values())
    if "sources" in request:
        sources, sinks = (sorted(label[v] for v in request[key]) for key in ("sources", "sinks"))
        return sources == sinks
    u, v = request.get("pair") or (request["at"], root)
    return label[u] == label[v]


def brute_force(problem, data):
    nodes, edges, weights = data["space"]["nodes"], data["space"]["edges"], data.get("weights")
    best = math.inf
    for chosen in subsets(range(nodes) if weights else edges):
        links = [e for e in edges if e[0] in chosen and e[1] in chosen] if weights else chosen
        network = nx.Graph([edge[:2] for edge in links])
        network.add_nodes_from(range(nodes))
        label = {v: k for k, part in enumerate(nx.connected_components(network)) for v in part}
        cost = sum(weights[v] for v in chosen) if weights else sum(edge[2] for edge in chosen)
        if "bounds" in data:
            bounds = (
                data["bounds"] if isinstance(data["bounds"], list) else [data["bounds"]] * nodes
            )
            load = max(network.degree[v] / (bounds[v] or math.inf) for v in range(nodes))
            cost = load if problem != WEIGHTED else cost if load <= 1 else math.inf
        for request in data["requests"]:
            if not is_met(request, label, data.get("root")):
                cost += math.inf if request.get("penalty") is None else request["penalty"]
        best = min(best, cost)
    return best


class Thresholds:
    """In place of a random generator: every threshold is the same."""

    def __init__(self, value):
        self.value = value

    def standard_exponential(self, size):
        return np.full(size, self.value)
