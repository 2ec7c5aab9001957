problem: fractional-covering
generator: [{name: nested-sets, n: [4, 16]}, {name: random-sparse, rho: 4}]
algorithms: [primal-dual, cheapest]
instances: 3
