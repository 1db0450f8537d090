# The papers' worked examples and the counterexamples of the errata, published beside computed
name: examples
published: examples
instances:
  - files: examples/erel-ghosh-appendix.json
    name: Erel and Ghosh
    solvers:
      - {name: dp, trace: true, upper_bound: 8}
      - minmax
      - bounds
      - {name: fptas, eps: 0.5}
      - exact
  - files: examples/moslehi-kianfar-*.json
    name: Moslehi and Kianfar
    solvers:
      - {name: spt, trace: true}
      - {name: mpr, trace: true}
      - {name: dp, trace: true}
      - exact
  - files: examples/erratum-E*.json
    name: errata E
    solvers: [dp, bounds, {name: fptas, eps: 0.5}, exact]
  - files: examples/erratum-S*.json
    name: errata S
    solvers: [dp, {name: fptas, eps: [1, 0.1]}, exact]
  - files: examples/erratum-K*.json
    name: errata K
    solvers: [dp, minmax, moore, {name: fptas, eps: [0.5, 0.1]}, exact]
  - files: examples/erratum-M*.json
    name: errata M
    solvers: [dp, mpr, {name: fptas-mpr, eps: [1, 0.5]}, {name: fptas, eps: [1, 0.5]}, exact]
limits: {work: 10}
