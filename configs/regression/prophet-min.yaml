problem: prophet-min
generator: {name: [min-iid, min-exchange, random-discrete], exchanges: [0, 1]}
order: [given, random]
algorithms: [optimal-dp, single-threshold, first]
instances: 3
