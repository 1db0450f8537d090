# The scheme of Kovalyov, Potts and Van Wassenhove against their dynamic program, over n, range and ε
name: late-items
seed: 1
instances:
  - generator: late-items
    params: {n: [5, 10, 20, 40], range: [100, 100000, 1000000000], correlation: [none, strong]}
    count: 3
solvers:
  - dp
  - {name: fptas, eps: [1, 0.5, 0.1, 0.05, 0.01]}
  - dp-time
  - moore
  - minmax
  - exact
limits: {work: 2, memory: 2GiB, min_time: 5ms}
skip_after_timeout: true
