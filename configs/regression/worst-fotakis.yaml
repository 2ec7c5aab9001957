problem: online-facility-location
generator: {name: file, path: ../../instances/worst/fotakis-primal-dual.json}
algorithms: [fotakis-primal-dual]
