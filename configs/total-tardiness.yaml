# Lawler's scheme for total tardiness against his dynamic program, over n, range and ε
name: total-tardiness
seed: 1
instances:
  - generator: weighted-tardiness
    params: {n: [25, 50, 100, 200], range: [100, 1000000], equal: weights, due_range: 0.2}
    count: 3
solvers:
  - dp
  - {name: fptas, eps: [1, 0.5, 0.1, 0.01]}
  - exact
limits: {work: 2, memory: 2GiB, min_time: 5ms}
skip_after_timeout: true
