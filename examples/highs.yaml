# exact against CBC and HiGHS, on the instances of the config peers and on weighted tardiness.
# Needs cbc, highs and python3 on PATH.
name: highs
seed: 1
instances:
  - {generator: kress, params: {families: [15, 55]}, count: 3} # 86 and 866 jobs
  - {generator: family-tardy, params: {n: [2000, 20000]}, count: 3}
  - {generator: batch-delivery, params: {n: [80, 800]}, count: 3}
  - {generator: late-items, params: {n: [200, 2000]}, count: 3}
  - {generator: biased-tardiness, params: {n: [200, 2000]}, count: 3}
  - {generator: weighted-tardiness, params: {n: [15, 40]}, count: 3}
solvers:
  - exact
  - milp
  - name: highs
    command: [python3, highs.py, highs, "{instance}", "{solution}", "{time_limit}"]
    input: lp
    output: variables
    optimal: '^Status +Optimal'
    infeasible: '^Status +Infeasible'
    lower_bound: '^(?:Dual bound|[^%]* \d+\.\d\d%) +(\d\S*)'    # in the summary, or the column BestBound
limits: {time: 10s, memory: 2GiB, min_time: 20ms}
