# Buchbinder and Naor 2009: every online covering pays H_n on nested sets.
problem: fractional-covering
generator: {name: nested-sets, n: [4, 16, 64, 256]}
algorithms: [primal-dual, cheapest]
