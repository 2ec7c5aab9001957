problem: submodular-selection
generator: {name: [resources, concave, table], n: 6}
algorithm: {name: fairshare, scheme: shapley}
instances: 2
