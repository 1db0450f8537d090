# 12 aircraft landing instances beside their published values; needs: fetch airland
name: airland
instances:
  - set: airland
solvers: [local, exact]
limits: {work: 10, memory: 2GiB}
