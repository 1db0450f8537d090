# A config of the second release. run/ is what commit 6eff748 made of it; change neither.
name: release2
seed: 7
instances:
  - {generator: weighted-tardiness, params: {n: 7, setups: matrix, families: 3, release: 0.3}, solvers: [exact, edd]}
  - {generator: earliness-tardiness, params: {n: 6, setups: single, families: 2}}
  - {generator: tardy-jobs, params: {n: 6, setups: matrix}}
  - {generator: max-tardiness, params: {n: 6, release: 0.5}}
  - {generator: completion-time, params: {n: 6, setups: single}}
  - {generator: family-tardy, params: {n: 8, families: 2, max_tardy: 0.9}}
  - files: files/*
solvers: [exact]
keep: [schedules]
limits: {time: 20s, memory: 1GiB, min_time: 0s}
