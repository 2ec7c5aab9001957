# For `ocsbench audit`. With b = h, the table of Elmachtoub and Levi 2015 has gamma = 1. Our shares need 12/11.
problem: lot-sizing-selection
generator: {name: file, path: lot-sizing-balance.json}
algorithm: {name: fairshare, scheme: xu-yang}
