# exact against OR-Tools CP-SAT on 15 instances, with two cores each: under 3 minutes.
# Needs a python3 on PATH that has OR-Tools, and: fetch wtsds tsptw-afg sop atsp oas masclib
name: cpsat
seed: 1
instances:
  - generator: week
    params:
      n: 40
      problem: [weighted-tardiness, earliness-tardiness, tardy-jobs, max-tardiness, completion-time, makespan, total-cost]
  - {generator: week, params: {n: 20}}
  - {generator: week, params: {n: 40, shifts: weekdays, deadlines: 0.2, precedences: 0.2}}
  - {set: wtsds, instance: 41}
  - {set: tsptw-afg, instance: rbg050a}
  - {set: sop, instance: ESC47}
  - {set: atsp, instance: ftv64}
  - {set: oas, instance: Dataslack_50orders_Tao5R5_1}
  - {set: masclib, instance: STC_NCOS_31}
solvers:
  - {name: exact, threads: 2}
  - name: cpsat
    command: [python3, cpsat.py, "{instance}", "{time_limit}", "{workers}", "{seed}"]
    params: {workers: 8}   # each worker has another strategy, so fewer would leave some out
    threads: 2
limits: {time: 5s, memory: 2GiB}
