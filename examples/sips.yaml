# exact against SiPS on a sample of each objective that both solve.
# Needs SiPS's programs sips and sipsi on PATH, and: fetch orlib-wt orlib-sch
name: sips
seed: 1
instances:
  - set: orlib-wt100 # one of each of its 25 classes
    instance: [3, 8, 13, 18, 23, 28, 33, 38, 43, 48, 53, 58, 63, 68, 73, 78, 83, 88, 93, 98, 103, 108, 113, 118, 123]
    solvers:
      - exact
      - name: sips
        command: [sips, -tl, "{time_limit}", "{instance}"]
        input: [p, d, w]
        output: order
        optimal: 'Optimal solution:'
        lower_bound: 'Lower bound: (\S+)'
        ok_exit: [2, 3] # its statuses at its own limits of time and memory
  - generator: weighted-tardiness
    params: {n: 100, release: 0.5}
    count: 5
    solvers:
      - exact
      - name: sipsi
        command: [sipsi, -tl, "{time_limit}", "{instance}"]
        input: [p, r, d, w]
        output: order
        job: '\((\d+),' # it prints (job,end),(job,end),...
        optimal: 'Optimal solution:'
        lower_bound: 'Lower bound: (\S+)'
        ok_exit: [2, 3]
  - generator: completion-time
    params: {n: 100, release: 0.5}
    count: 2
    solvers:
      - exact
      - name: sipsi # which takes completion times as tardiness with due dates of 0
        command: [sh, -c, 'awk "NR > 1 {\$3 = 0 FS \$3} 1" "$1" > "$2" && exec sipsi -tl "$3" "$2"', sh, "{instance}", "{dir}/jobs", "{time_limit}"]
        input: [p, r, w]
        output: order
        job: '\((\d+),'
        optimal: 'Optimal solution:'
        lower_bound: 'Lower bound: (\S+)'
        ok_exit: [2, 3]
  - generator: earliness-tardiness
    params: {n: 100}
    count: 2
    solvers:
      - exact
      - &early
        name: sipsi
        command: [sipsi, -tl, "{time_limit}", "{instance}"]
        input: [p, r, d, e, w]
        output: order
        job: '\((\d+),'
        optimal: 'Optimal solution:'
        lower_bound: 'Lower bound: (\S+)'
        ok_exit: [2, 3]
  - {set: orlib-sch100, instance: [1, 2], solvers: [exact, *early]}
limits: {time: 5m, memory: 2GiB}
