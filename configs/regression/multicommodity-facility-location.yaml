problem: multicommodity-facility-location
generator:
  - {name: commodity-subset, commodities: [16, 64]}
  - {name: commodity-subset, commodities: 256, x: [0.5, 1, 1.5]}
  - {name: commodity-line, depth: 2}
  - {name: commodity-star, leaves: [4, 16]}
  - {name: euclidean, n: 10, sites: 5, commodities: 4, connection: [per-facility, per-commodity]}
algorithms: [pd-omflp, rand-omflp, per-commodity, always-large]
instances: 4
