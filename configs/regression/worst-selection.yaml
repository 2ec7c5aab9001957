problem: facility-selection
generator:
  name: file
  path:
    - ../../instances/worst/fairshare.json
    - ../../instances/worst/myopic.json
    - ../../instances/worst/accept-all.json
    - ../../instances/worst/reject-all.json
algorithms: [fairshare, myopic, accept-all, reject-all]
