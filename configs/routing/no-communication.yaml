# The price of no-communication against the number of depots: see the column `worst_ratio`.
problem: multi-depot-routing
generator: {name: [voronoi-line, line-depots], m: [2, 3, 5, 7, 9, 12]}
algorithms: [voronoi, level, local, single-server]
instances: 20
