# MaScLib's 44 one-machine instances beside their published values; needs: fetch masclib
name: masclib
instances:
  - set: masclib
solvers: [local, exact]
limits: {work: 10, memory: 2GiB}
