# Certificates for the optima of kress-full, each checked as it is made
name: certify
seed: 1
instances:
  - generator: kress
    params: {families: [5, 10, 15, 20, 25, 30, 35, 40, 45, 50]}
    count: 20
solvers: [exact]
keep: [certificates]
limits: {time: 5m, memory: 2GiB, min_time: 0s}
