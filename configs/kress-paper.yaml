# Table 2 of Kress, Barketau and Pesch with CBC on the paper's model in CPLEX's place (needs CBC)
name: kress-paper
seed: 1
published: kress
instances:
  - generator: kress
    params: {families: [5, 10, 15, 20, 25, 30, 35, 40, 45, 50]}
    count: 20
solvers: [alg1, exact, milp-paper]
limits: {time: 60s, memory: 2GiB, min_time: 20ms}
