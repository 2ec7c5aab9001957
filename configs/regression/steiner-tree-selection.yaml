problem: steiner-tree-selection
generator:
  - {name: [line, euclidean, clustered, random-metric, grid, random-graph], n: 10}
  - {name: [harmonic, crowd, far-and-cheap], n: 16}
  - {name: diamond, depth: 3}
  - {name: file, path: ../../instances/five-nodes.stp}
algorithms:
  - {name: fairshare, c: [1, auto, anytime]}
  - accept-all
  - reject-all
  - myopic
  - copycat
instances: 4
