# A solver of your own, smith.sh, beside the optimum
name: smith
seed: 1
instances:
  - {generator: completion-time, params: {n: 30}, count: 3}
solvers:
  - exact
  - {name: smith, command: [sh, smith.sh, "{instance}"], input: [p, w], output: order}
limits: {min_time: 0s}
