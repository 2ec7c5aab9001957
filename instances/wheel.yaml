# Three pairs across a wheel whose hub bears little load.
format: 1
problem: degree-bounded-steiner-forest
space:
  kind: graph
  nodes: 7
  edges: [[0, 1], [0, 2], [0, 3], [0, 4], [0, 5], [0, 6], [1, 2], [2, 3], [3, 4], [4, 5], [5, 6], [6, 1]]
bounds: [0.5, 2, 2, 2, 2, 2, 2]
requests: [{pair: [1, 4]}, {pair: [2, 5]}, {pair: [3, 6]}]
