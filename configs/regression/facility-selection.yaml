problem: facility-selection
generator:
  - {name: [line, euclidean, clustered, random-metric, grid, random-graph], n: 16}
  - {name: [harmonic, crowd, far-and-cheap], n: 24}
  - {name: hst, m: 3}
  - {name: file, path: ../../instances/villages.csv}
algorithms:
  - {name: fairshare, c: [1, auto, paper, anytime]}
  - accept-all
  - reject-all
  - myopic
  - copycat
  - stable-pair
instances: 4
