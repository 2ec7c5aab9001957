problem: prophet-secretary
generator: [two-point, three-point, {name: [one-threshold-hard, sqrt3, random-discrete], n: [3, 10]}]
algorithms: [single-threshold, two-thresholds, n-thresholds, optimal-dp]
instances: 3
