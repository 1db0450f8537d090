# 38 of TSPLIB's sequential ordering instances beside their published values; needs: fetch sop
name: sop
instances:
  - set: sop
solvers: [local, exact]
limits: {work: 10, memory: 2GiB}
