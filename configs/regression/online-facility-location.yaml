problem: online-facility-location
generator:
  - {name: [fotakis-tree, fotakis-line], depth: [2, 3]}
  - {name: [line, euclidean, random-graph], n: 30}
  - {name: clustered, n: 30, sites: 12, cost_spread: 0.9}
algorithms: [fotakis-primal-dual, meyerson, greedy, open-once, open-always]
order: [given, random]
instances: 4
