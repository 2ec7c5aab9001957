problem: facility-selection
generator: {name: euclidean, n: [8, 30], sites: 6}
algorithm: {name: fairshare, scheme: [pal-tardos, supremum]}
instances: 2
