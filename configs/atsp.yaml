# 17 of TSPLIB's asymmetric tours beside their optima; needs: fetch atsp
name: atsp
instances:
  - set: atsp
solvers: [local, exact]
limits: {work: 10, memory: 2GiB}
