problem: submodular-selection
generator: {name: [resources, concave, table], n: 6, market: [1, 2]}
algorithms: [fairshare, stable-pair, accept-all, reject-all, myopic, copycat]
instances: 3
