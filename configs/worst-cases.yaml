# Ratio against size on the families that drive each heuristic to its worst
name: worst-cases
published: worst-cases
instances:
  - generator: edd-worst
    params: {size: [2, 4, 8, 16, 32, 64]}
    solvers: [edd, alg1, exact]
  - generator: moore-worst
    params: {size: [2, 4, 8, 16, 32, 64]}
    solvers: [moore, {name: fptas, eps: 0.5}, exact]
  - generator: spt-worst
    params: {size: [2, 5, 8, 16, 32, 64]}
    solvers: [spt, mpr, exact]
  - generator: mpr-tight
    params: {size: [2, 4, 8, 16, 32, 64]}
    solvers: [mpr, {name: fptas, eps: 0.5}, exact]
  - generator: mpr-worst
    params: {size: [2, 4, 8, 16, 32, 64]}
    solvers: [mpr, {name: fptas, eps: 0.5}, exact]
limits: {work: 10, min_time: 5ms}
