format: 1
problem: two-stage-vertex-cover
weights: [2, 3, 4, 1.5]
sigma: 2
scenarios:
  - {probability: 0.5, clients: [[0, 1]]}
  - {probability: 0.3, clients: [[0, 1], [1, 2]]}
  - {probability: 0.2, clients: [[2, 3]]}
