# 17 of TSPLIB's asymmetric tours beside their optima; needs: fetch atsp
name: atsp
instances:
  - set: atsp
solvers: [local, exact]
limits: {time: 10s, memory: 2GiB}
