problem: scheduling-selection
generator: {name: [identical-machines, related-machines], n: [5, 30]}
algorithm: {name: fairshare, scheme: auto}
instances: 2
