# Pál 2005, Example 3.6. `ocsbench audit` fails the duals on it, and passes the ghosts.
problem: facility-selection
generator: {name: file, path: ../../instances/example-3-6.json}
algorithm: {name: fairshare, scheme: [jain-vazirani-duals, pal-tardos]}
