problem: prophet-inequality
generator: {name: file, path: ../../instances/worst/single-threshold.json}
algorithms: [single-threshold]
