problem: traveling-repairman
generator: {name: file, path: ../../instances/worst/pac.json}
algorithms: [pac]
