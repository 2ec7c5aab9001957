problem: lot-sizing-selection
generator: {name: seasonal, n: [8, 30], periods: 8}
algorithm: {name: fairshare, scheme: xu-yang}
instances: 2
