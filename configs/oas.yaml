# 40 order acceptance instances beside the revenues of 2012; needs: fetch oas
name: oas
instances:
  - set: oas
solvers: [local, exact]
limits: {work: 10, memory: 2GiB}
