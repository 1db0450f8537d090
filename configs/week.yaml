# How far exact proves a planner's week, with a family matrix and release dates
name: week
seed: 2
instances:
  - generator: week
    params:
      n: [25, 40, 60, 100]
      problem: [weighted-tardiness, earliness-tardiness, tardy-jobs, max-tardiness, completion-time]
    count: 2
  - generator: week
    params:
      n: 40
      shifts: weekdays
      problem: [weighted-tardiness, earliness-tardiness, tardy-jobs, max-tardiness, completion-time]
  - generator: week
    params: {n: 40, problem: [makespan, total-cost]}
    count: 2
solvers: [exact]
limits: {work: 10, memory: 2GiB, min_time: 0s}
