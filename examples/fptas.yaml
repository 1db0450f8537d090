# The FPTAS of Erel and Ghosh against their dynamic program and exact, on large, correlated coefficients
name: fptas
seed: 1
instances:
  - generator: family-tardy
    params: {n: [10, 20, 40, 80], range: 1000000, correlation: strong}
    count: 3
solvers: [dp, {name: fptas, eps: [1, 0.1]}, exact]
limits: {work: 0.1, min_time: 0s}
