# The scheme of Moslehi and Kianfar against their dynamic program, over n, range and ε
name: biased-tardiness
seed: 1
instances:
  - generator: biased-tardiness
    params: {n: [10, 20, 40, 80], range: [100, 100000, 1000000000], correlation: [none, strong]}
    count: 3
solvers:
  - dp
  - {name: fptas, eps: [1, 0.5, 0.1, 0.05, 0.01]}
  - {name: fptas-mpr, eps: [1, 0.1]}
  - spt
  - mpr
  - exact
limits: {work: 2, memory: 2GiB, min_time: 5ms}
skip_after_timeout: true
