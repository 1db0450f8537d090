# OR-Library's 375 weighted tardiness instances beside their optima; needs: fetch orlib-wt
name: orlib-wt
instances:
  - set: orlib-wt
solvers:
  - edd
  - wspt
  - atc
  - {name: local, limits: {work: 1}}
  - exact
limits: {work: 30, memory: 2GiB}
