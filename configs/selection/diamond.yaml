# The instance of Elmachtoub and Levi 2015, Theorem 3, with every outcome of its coins.
problem: steiner-tree-selection
generator: {name: diamond, depth: [1, 2, 3, 4, 5]}
algorithms: [fairshare, accept-all, reject-all]
instances: all
