# MaScLib's 44 one-machine instances beside their published values; needs: fetch masclib
name: masclib
instances:
  - set: masclib
solvers: [local, exact]
limits: {time: 10s, memory: 2GiB}
