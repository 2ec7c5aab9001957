# FairShare's own bad case: every bid falls just short of its share.
problem: facility-selection
generator: {name: harmonic, n: [4, 16, 64, 256]}
algorithms: [fairshare, stable-pair, accept-all]
