problem: lot-sizing-selection
generator:
  - {name: [seasonal, bursty, harmonic, crowd, far-and-cheap], n: 16}
  - {name: hst-line, m: 3}
  - {name: file, path: ../../instances/weekly-demand.csv}
algorithms:
  - {name: fairshare, c: [1, auto, anytime]}
  - accept-all
  - reject-all
  - myopic
  - copycat
  - stable-pair
order: [given, random]
instances: 4
