# exact against dp and CBC, at a usual size and at ten times that (needs CBC)
name: peers
seed: 1
instances:
  - generator: kress
    params: {families: [15, 55]} # 86 and 866 jobs
    count: 3
  - generator: family-tardy
    params: {n: [2000, 20000]}
    count: 3
  - generator: batch-delivery
    params: {n: [80, 800]}
    count: 3
  - generator: late-items
    params: {n: [200, 2000]}
    count: 3
  - generator: biased-tardiness
    params: {n: [200, 2000]}
    count: 3
solvers: [exact, dp, milp]
limits: {time: 20s, memory: 2GiB, min_time: 20ms}
