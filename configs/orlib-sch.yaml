# Biskup and Feldmann's 280 common due date instances beside their bounds; needs: fetch orlib-sch
name: orlib-sch
instances:
  - set: orlib-sch
solvers:
  - wspt
  - atc
  - {name: local, limits: {work: 2}}
  - exact
limits: {work: 10, memory: 2GiB}
