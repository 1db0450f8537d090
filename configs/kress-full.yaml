# Table 2 of Kress, Barketau and Pesch completed, with 60 units of work, about a minute, an instance for exact
name: kress-full
seed: 1
published: kress
instances:
  - generator: kress
    params: {families: [5, 10, 15, 20, 25, 30, 35, 40, 45, 50]}
    count: 20
solvers: [alg1, edd, gtd, exact]
limits: {work: 60, memory: 2GiB, min_time: 20ms}
