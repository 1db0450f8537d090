# The scheme of Erel and Ghosh against their dynamic program, over n, range and ε
name: family-tardy
seed: 1
instances:
  - generator: family-tardy
    params: {n: [50, 100, 200, 400], range: [100, 100000, 1000000000], correlation: [none, strong]}
    count: 3
solvers:
  - dp
  - {name: fptas, eps: [1, 0.5, 0.1, 0.05, 0.01]}
  - bounds
  - minmax
  - exact
limits: {work: 2, memory: 2GiB, min_time: 5ms}
skip_after_timeout: true
