# Castenow et al. 2020, Section 1.1: the prices 1, 1, 2 are subadditive, yet fail Condition 1.
problem: multicommodity-facility-location
generator: {name: euclidean, n: 6, sites: 3, commodities: 3, table: [[1, 1, 2], [1, 1.5, 2]]}
algorithm: always-large
instances: 3
