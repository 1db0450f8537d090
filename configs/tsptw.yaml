# 80 instances with time windows beside their published costs and makespans; needs: fetch tsptw
name: tsptw
instances:
  - set: tsptw
  - {set: tsptw, problem: makespan}
solvers: [local, exact]
limits: {work: 10, memory: 2GiB}
