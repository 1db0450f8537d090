# exact against SiPS, and against CBC on a sample. Needs CBC, SiPS's programs sips and sipsi
# on PATH, "schedbench fetch orlib-wt orlib-sch", and Tanaka's instances in tanaka/ beside this file.
name: sips
seed: 1
instances:
  - set: orlib-wt
    solvers:
      - exact
      - &sips
        name: sips
        command: [sips, -tl, "{time_limit}", "{instance}"]
        input: [p, d, w]
        output: order
        optimal: 'Optimal solution:'
        lower_bound: 'Lower bound: (\S+)'
        ok_exit: [2, 3] # its statuses at its own limits of time and memory
  - {files: tanaka/wt*.dat, solvers: [exact, *sips]}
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
      - &cbc {name: milp, limits: {time: 10s}}
  - generator: completion-time
    params: {n: 100, release: 0.5}
    count: 5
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
      - *cbc
  - generator: earliness-tardiness
    params: {n: 100}
    count: 5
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
      - *cbc
  - {set: orlib-sch50, solvers: [exact, *early]}
  - {set: orlib-sch100, solvers: [exact, *early]}
  - {set: orlib-sch200, instance: [1, 2, 3], solvers: [exact, *early]}
  - {set: orlib-wt, instance: [13, 38, 63, 88, 113], name: sample, solvers: [*cbc]}
limits: {time: 5m, memory: 2GiB}
