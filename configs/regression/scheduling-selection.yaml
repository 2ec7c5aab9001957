problem: scheduling-selection
generator: {name: [identical-machines, related-machines], n: 6}
algorithms: [{name: fairshare, production: [exact, scheme]}, accept-all, reject-all, myopic, copycat]
instances: 3
