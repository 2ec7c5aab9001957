problem: facility-selection
generator: {name: file, path: crowd.json}
algorithms: [{name: fairshare, c: 2}, reject-all]
