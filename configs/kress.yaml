# Tables 2 and 3 of Kress, Barketau and Pesch, with about a second of work an instance for exact
name: kress
seed: 1
published: kress
instances:
  - generator: kress
    params: {families: [5, 10, 15, 20, 25, 30, 35, 40, 45, 50]}
    count: 20
solvers: [alg1, edd, gtd, exact]
limits: {work: 0.7, memory: 2GiB, min_time: 5ms}
