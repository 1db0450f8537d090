# The quick suite of "make regress": every problem and its main solvers.
# Sizes keep a solve near a millisecond, far from the time limit, so that the
# answers are the same on any machine. After a change here: make regress-baseline
name: regression
seed: 1
instances:
  - generator: kress
    params: {families: 30}
    count: 5
    solvers: [alg1, edd]
  - generator: kress
    params: {families: 6}
    count: 5
    solvers: [exact]
  - generator: family-tardy
    params: {n: 50, families: 5, range: 1000}
    count: 5
    solvers: [dp, minmax, bounds, {name: fptas, eps: 0.2}]
  - generator: family-tardy
    params: {n: 300, range: 1000}
    count: 5
    solvers: [exact, {name: approx, eps: 0.01}]
  - generator: batch-delivery
    params: {n: 18, range: 1000}
    count: 5
    solvers: [dp, minmax, {name: fptas, eps: 0.2}]
  - generator: batch-delivery
    params: {n: 30, range: 1000}
    count: 5
    solvers: [exact, {name: approx, eps: 0.01}]
  - generator: late-items
    params: {n: 12, items: 20}
    count: 5
    solvers: [dp, moore, minmax, {name: fptas, eps: 0.2}]
  - generator: late-items
    params: {n: 40}
    count: 5
    solvers: [exact, {name: approx, eps: 0.01}]
  - generator: biased-tardiness
    params: {n: 16, range: 1000}
    count: 5
    solvers: [dp, mpr, {name: fptas, eps: 0.2}]
  - generator: biased-tardiness
    params: {n: 80, range: 1000}
    count: 5
    solvers: [exact, {name: approx, eps: 0.01}]
limits: {time: 10s, memory: 1GiB, min_time: 1ms}
repeats: 10
