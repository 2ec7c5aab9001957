"""Tours from depots by an ILP on edges, whose cuts are added as they are found violated.

The LP only proposes multipliers: each bound is recomputed from them.
"""

import math
from collections.abc import Iterator
from functools import partial

import networkx as nx
import numpy as np
from scipy.sparse import csr_array, vstack

from ocsbench.core.arrays import Floats, Ints
from ocsbench.core.deadline import Deadline
from ocsbench.core.tolerance import TIE
from ocsbench.milp import highs
from ocsbench.milp.model import Model, Program
from ocsbench.milp.solve import SCALED_UPPER, Backend, Bracket, improve
from ocsbench.offline.tours.local_search import completed
from ocsbench.offline.tours.walks import Tours

_VIOLATION = 1e-4
#: The columns of a row `>=`, their coefficients, and its right-hand side.
Row = tuple[Ints, Floats, float]


class TourIlp:
    """A table has the depots first. A column is an edge, or a trip from a depot and back."""

    def __init__(self, table: Floats, depots: int, deadline: Deadline) -> None:
        self._table, self._depots, self._deadline = table, depots, deadline
        u, v = np.triu_indices(len(table), 1)
        edges, trips = np.flatnonzero(v >= depots), np.flatnonzero((v >= depots) & (u < depots))
        self._u, self._v = u[np.r_[edges, trips]], v[np.r_[edges, trips]]
        self._times = np.repeat([1.0, 2.0], [len(edges), len(trips)])
        self._costs = self._times * table[self._u, self._v]
        self._matrix, self._low = csr_array((0, len(self._u))), np.zeros(0)

    def solve(self, known: Bracket[Tours], backend: Backend) -> Bracket[Tours]:
        (known, floors), rows = self._relax(known), -1
        while not (known.closed or self._deadline.passed) and rows < len(self._low):
            kept, rows = np.flatnonzero(floors <= known.upper * (1 + TIE)), len(self._low)
            model, entries = Model(), self._matrix[:, kept].tocoo()
            model.variables(self._costs[kept], integer=True)
            model.rows(rows, (entries.row, entries.col, entries.data), low=self._low)
            known = improve(known, model, partial(self._decode, kept), backend, self._deadline)
        return known

    def _decode(self, kept: Ints, values: Floats) -> tuple[Tours, float]:
        """Cut off what is wrong with the solver's point, and mend it."""
        point = np.zeros(len(self._u))
        point[kept] = values > 0.5
        if rows := self._violated(point):
            self._add(rows)
        graph, tours = self._support(point), []
        starts = [list(graph[depot])[:1] for depot in range(self._depots)]
        graph.remove_nodes_from(range(self._depots))
        for start in starts:
            tour = (
                list(nx.dfs_preorder_nodes(graph, start[0])) if start and start[0] in graph else []
            )
            graph.remove_nodes_from(tour)
            tours.append([stop - self._depots for stop in tour])
        return completed(self._table, tours, self._deadline)

    def _add(self, rows: list[Row]) -> csr_array:
        columns, values, low = zip(*rows, strict=True)
        entries = (
            np.concatenate(values),
            np.concatenate(columns),
            np.cumsum([0, *map(len, columns)]),
        )
        block = csr_array(entries, (len(rows), len(self._u)))
        self._matrix, self._low = vstack([self._matrix, block], format="csr"), np.r_[self._low, low]
        return block

    def _degree_rows(self) -> Iterator[Row]:
        for node in range(len(self._table)):
            columns = np.flatnonzero((self._u == node) | (self._v == node))
            yield columns, -self._times[columns], -2
            if node >= self._depots:
                yield columns, self._times[columns], 2

    def _relax(self, known: Bracket[Tours]) -> tuple[Bracket[Tours], Floats]:
        """The bound of the LP with its cuts, and the least cost of a solution with each column."""
        unit, ones = known.upper / SCALED_UPPER, np.ones(len(self._u))
        costs, floors = np.minimum(self._costs, 2 * known.upper), 0 * ones
        lp = highs.load(Program(costs / unit, ones, ones < 0, self._matrix, self._low, self._low))
        rows = list(self._degree_rows())
        while rows and not known.closed:
            highs.add_rows(lp, self._add(rows), self._low[-len(rows) :])
            if not highs.run_until(lp, self._deadline):
                break
            multipliers = np.maximum(lp.getSolution().row_dual, 0) * unit
            margins = costs - multipliers @ self._matrix
            bound = math.fsum(multipliers * self._low) + math.fsum(np.minimum(margins, 0))
            known, floors = known.bounded_by(bound), np.maximum(floors, bound + margins)
            rows = self._violated(np.array(lp.getSolution().col_value))
        return known, floors

    def _support(self, point: Floats) -> nx.Graph:
        graph = nx.empty_graph(len(self._table))
        for column in np.flatnonzero(point > 1e-7).tolist():
            u, v = int(self._u[column]), int(self._v[column])
            before = graph.get_edge_data(u, v, {"weight": 0})["weight"]
            graph.add_edge(u, v, weight=before + point[column] * self._times[column])
        return graph

    def _violated(self, point: Floats) -> list[Row]:
        joined = self._support(point)
        joined.add_weighted_edges_from((0, depot, 2.0) for depot in range(1, self._depots))
        sides = [side for side in nx.connected_components(joined) if 0 not in side]
        if not sides:
            sides = [side for side in nx.stoer_wagner(joined)[1] if min(side) >= self._depots]
        rows = [self._no_cycle(np.isin(np.arange(len(self._table)), list(side))) for side in sides]
        if self._depots > 1:
            rows += self._ways_back(point)
        return [row for row in rows if point[row[0]] @ row[1] < row[2] - _VIOLATION]

    def _no_cycle(self, inside: np.ndarray) -> Row:
        columns = np.flatnonzero(inside[self._u] & inside[self._v])
        return columns, -np.ones(len(columns)), 1 - int(inside.sum())

    def _ways_back(self, point: Floats) -> Iterator[Row]:
        """Past its first edge, a tour must find another way back, and through no other depot."""
        is_edge = self._times == 1
        for column in np.flatnonzero(
            is_edge & (self._u < self._depots) & (point > _VIOLATION)
        ).tolist():
            depot, first = int(self._u[column]), int(self._v[column])
            usable = is_edge & ((self._u >= self._depots) | (self._u == depot))
            usable[column] = False
            graph = self._support(point * usable)
            if nx.has_path(graph, first, depot):
                side = nx.minimum_cut(graph, depot, first, capacity="weight")[1][1]
            else:
                side = nx.node_connected_component(graph, first)
            inside = np.isin(np.arange(len(self._table)), list(side))
            leaving = np.flatnonzero(usable & (inside[self._u] != inside[self._v]))
            yield np.append(leaving, column), np.append(np.ones(len(leaving)), -1), 0
