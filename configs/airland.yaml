# 12 aircraft landing instances beside their published values; needs: fetch airland
name: airland
instances:
  - set: airland
solvers: [local, exact]
limits: {time: 10s, memory: 2GiB}
