problem: prophet-inequality
generator: [two-point, random-discrete]
algorithms: [single-threshold, optimal-dp, first]
instances: 3
