# For `ocsbench search`. The supremum is 3.
problem: multi-depot-routing
generator: {name: random-depots, m: 3, n: 6}
algorithms: [voronoi]
