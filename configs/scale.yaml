# exact against dp, and approx against fptas, up to the sizes that exact is built for
name: scale
seed: 1
instances:
  - generator: family-tardy
    params: {n: [2000, 20000, 50000], correlation: [none, strong]}
    count: 3
  - generator: batch-delivery
    params: {n: [80, 500, 800], correlation: [none, strong]}
    count: 3
  - generator: late-items
    params: {n: [200, 2000, 5000], correlation: [none, strong]}
    count: 3
  - generator: biased-tardiness
    params: {n: [200, 2000], correlation: [none, strong]}
    count: 3
  - generator: family-tardy
    params: {n: 2000, range: 1000000000, correlation: [none, strong]}
    count: 3
    solvers: &schemes [{name: fptas, eps: 0.01}, {name: approx, eps: 0.01}, exact]
  - generator: batch-delivery
    params: {n: 80, range: 1000000000, correlation: [none, strong]}
    count: 3
    solvers: *schemes
  - generator: late-items
    params: {n: 200, range: 1000000000, correlation: [none, strong]}
    count: 3
    solvers: *schemes
  - generator: biased-tardiness
    params: {n: 200, range: 1000000000, correlation: [none, strong]}
    count: 3
    solvers: *schemes
  - generator: kress
    params: {families: [200, 630]}
    solvers: [alg1, exact]
solvers: [dp, exact]
limits: {time: 10s, memory: 2GiB, min_time: 20ms}
skip_after_timeout: true
