# The first machine has two states, and the second has one.
format: 1
problem: machine-scheduling
machines: [{switching: [[0, 1.5], [1.5, 0]]}, {switching: [[0]]}]
cost: weighted
requests:
  - {release: 1, weight: 3, times: [[4, 1], [5]]}
  - {release: 2, weight: 1, times: [[1, null], [3]]}
  - {release: 4, weight: 2, times: [[6, 2], [7]]}
