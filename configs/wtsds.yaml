# Cicirello's 120 instances with setups between jobs beside their optima; needs: fetch wtsds
name: wtsds
instances:
  - set: wtsds
solvers: [edd, wspt, atc, local, exact]
limits: {work: 10, memory: 2GiB}
