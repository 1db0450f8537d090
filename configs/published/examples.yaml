# Every number that Erel and Ghosh (2007) and Moslehi and Kianfar (2014) print for
# their worked examples. Steiner and Zhang, and Kovalyov et al., print none.
# States are listed in the solver's order. docs/errata.md explains the errata.
title: Worked examples and errata of the four papers
examples:
  - instance: erel-ghosh-appendix
    source: Erel and Ghosh, Appendix A
    values:
      # The triples T,n,W that Table 2 does not mark as eliminated.
      - {label: "Table 2, stage 1", solver: dp, trace: stage 1, published: "0,0,1 11,1,0"}
      - {label: "Table 2, stage 2", solver: dp, trace: stage 2, published: "0,0,3 11,1,2 13,1,1 14,2,0"}
      - {label: "Table 2, stage 3", solver: dp, trace: stage 3, published: "0,0,6 11,1,5 13,1,4 14,2,3 17,2,2 19,2,1"}
      - {label: "Table 2, stage 4", solver: dp, trace: stage 4, published: "11,0,8 13,0,7 14,0,6 17,0,5 19,0,4 16,1,6 27,1,5 29,1,4 30,1,3"}
      - label: Table 2, stage 5
        solver: dp
        trace: stage 5
        published: 11,0,10 14,0,8 17,0,7 19,0,6 16,1,8 21,2,6 27,1,7 30,1,5
        erratum: E3
        corrected: 14,0,8 17,0,7 19,0,6 16,1,8 21,2,6 30,1,5
        note: 11,0,10 is above UB = 8, and 21,2,6 dominates 27,1,7
      - label: Table 2, stage 6
        solver: dp
        trace: stage 6
        published: 24,2,8 29,3,6 30,1,8
        erratum: E3
        corrected: 24,2,8 29,3,6
        note: 24,2,8 dominates 30,1,8
      - {label: optimum, solver: dp, published: 6}
      - {label: least largest tardy weight, solver: minmax, figure: minmax, published: 3}
      - {label: cost from BOUNDS, solver: bounds, published: 6}
      - {label: LB, solver: bounds, figure: lb, published: 3}
      - {label: UB, solver: bounds, figure: ub, published: 6}
      - {label: cost from the FPAS, solver: fptas, eps: 0.5, published: 6}

  - instance: moslehi-kianfar-2
    source: Moslehi and Kianfar, Example 2
    values:
      - {label: SPT sequence, solver: spt, trace: sequence, published: 2 1}
      - {label: SPT penalty, solver: spt, published: 1020}
      - {label: optimal sequence, solver: dp, trace: sequence, published: 1 2}
      - {label: optimum, solver: dp, published: 204}

  - instance: moslehi-kianfar-3
    source: Moslehi and Kianfar, Example 3
    values:
      - {label: θ at r = 4, solver: mpr, trace: theta.4, published: "1:17.43 2:11.33 3:12.50 4:13.67"}
      - {label: θ at r = 3, solver: mpr, trace: theta.3, published: "1:10.57 3:9.50 4:8.67"}
      - {label: θ at r = 2, solver: mpr, trace: theta.2, published: "1:26.00 3:26.00"}
      - {label: main sequence before step 8, solver: mpr, trace: main.unsorted, published: 1 3 4 2}
      - {label: main sequence, solver: mpr, trace: main.sequence, published: 1 4 2 3}
      - {label: its penalty, solver: mpr, trace: main.penalty, published: 134}
      - {label: secondary sequence, solver: mpr, trace: secondary.sequence, published: 3 4 1 2}
      - {label: its penalty, solver: mpr, trace: secondary.penalty, published: 142}
      - {label: MPR penalty, solver: mpr, published: 134}

  - instance: moslehi-kianfar-7
    source: Moslehi and Kianfar, Example 7
    values:
      - {label: MPR penalty, solver: mpr, published: 1110, note: "n² + n + 1 at n = 10, with costs × 10 to make them integers"}
      - {label: optimum, solver: dp, published: 705, note: "n²/2 + 2n + 1/2 likewise"}

  - instance: moslehi-kianfar-8
    source: Moslehi and Kianfar, Example 8
    values:
      # The states t,f for each straddling job α.
      - {label: "Table 5, α = 1, stage 1", solver: dp, trace: states.1.1, published: "0,41"}
      - {label: "Table 5, α = 1, stage 2", solver: dp, trace: states.1.2, published: "3,41"}
      - {label: "Table 5, α = 1, best", solver: dp, trace: best.1, published: 57}
      - {label: "Table 5, α = 2, stage 1", solver: dp, trace: states.2.1, published: "0,30 5,0"}
      - {label: "Table 5, α = 2, stage 2", solver: dp, trace: states.2.2, published: "0,55 3,30 5,45"}
      - {label: "Table 5, α = 2, best", solver: dp, trace: best.2, published: 56}
      - {label: "Table 5, α = 3, stage 1", solver: dp, trace: states.3.1, published: "0,30 5,0"}
      - {label: "Table 5, α = 3, stage 2", solver: dp, trace: states.3.2, published: "5,41"}
      - {label: "Table 5, α = 3, best", solver: dp, trace: best.3, published: 58}
      - {label: optimal sequence, solver: dp, trace: sequence, published: 3 2 1}
      - {label: optimum, solver: dp, published: 56}

  # The counterexamples are ours. In their rows, "published" is the result of the
  # printed algorithm, or the bound of the printed theorem.
  - instance: erratum-E1
    source: Counterexample E1
    values:
      - {label: FPAS as printed, solver: fptas, eps: 0.5, published: no schedule, erratum: E1, corrected: 16, note: trimming lifts every state above UB}
  - instance: erratum-E2
    source: Counterexample E2
    values:
      - {label: BOUNDS as printed, solver: bounds, published: never ends, erratum: E2, corrected: 8119, note: within twice the optimum 7873}
  - instance: erratum-S1
    source: Counterexample S1
    values:
      - {label: DP as printed, solver: dp, published: 5, erratum: S1, corrected: 4, note: one batch for all jobs is never tried}
  - instance: erratum-S2
    source: Counterexample S2
    values:
      - {label: DP as printed, solver: dp, published: no schedule, erratum: S2, corrected: 3, note: the set H is empty}
  - instance: erratum-S3
    source: Counterexample S3
    values:
      - {label: DP with only H repaired, solver: dp, published: 0, erratum: S3, corrected: 1, note: a job joins a batch that does not exist}
  - instance: erratum-S4
    source: Counterexample S4
    values:
      - {label: DP with the printed elimination, solver: dp, published: 4, erratum: S4, corrected: 3, note: a cheaper but longer state removes a shorter one}
  - instance: erratum-S5
    source: Counterexample S5
    values:
      - {label: lower bound from RB as printed, solver: fptas, eps: 1, figure: lb, published: 2.25, erratum: S5, corrected: 2, note: the optimum is 2}
  - instance: erratum-S6
    source: Counterexample S6
    values:
      - {label: ADP trimming across b and d, solver: fptas, eps: 0.1, published: 4, erratum: S6, corrected: 3, note: 1+ε allows only the optimum 3}
  - instance: erratum-S8
    source: Counterexample S8
    values:
      - {label: ADP with costs up to 2v̄, solver: fptas, eps: 1, published: no schedule, erratum: S8, corrected: 11, note: within 1+ε of the optimum 10}
  - instance: erratum-K1
    source: Counterexample K1
    values:
      - {label: bound improvement as printed, solver: fptas, eps: 0.5, published: never ends, erratum: K1, corrected: 2, note: step 5 stops its scan too early}
  - instance: erratum-K2
    source: Counterexample K2
    values:
      - {label: Min-Max as printed, solver: minmax, figure: minmax, published: 0/0, erratum: K2, corrected: 1, note: step 4 divides by D = 0}
  - instance: erratum-K2-ceiling
    source: Counterexample K2-ceiling
    values:
      - {label: Min-Max with no ceiling, solver: minmax, figure: minmax, published: 0.5, erratum: K2, corrected: 1, note: items are whole}
  - instance: erratum-K3
    source: Counterexample K3
    values:
      - {label: DP_ε in floating point, solver: fptas, eps: 0.1, published: no schedule, erratum: K3, corrected: 1, note: ten times 0.1 adds up to less than 1}
  - instance: erratum-M1
    source: Counterexample M1
    values:
      - {label: MPR by Theorem 6, solver: mpr, published: at most 24, erratum: M1, corrected: 25, note: the optimum is 12}
  - instance: erratum-M2
    source: Counterexample M2
    values:
      - {label: MPR with step 5 as printed, solver: mpr, published: 118519, erratum: M2, corrected: 59259, note: step 5 runs once more after the due date is reached}
  - instance: erratum-M3
    source: Counterexample M3
    values:
      - {label: MPR by Theorem 6, solver: mpr, published: at most 35428, erratum: M3, corrected: 35429, note: the optimum is 17714}
  - instance: erratum-M4
    source: Counterexample M4
    values:
      - {label: FPTAS by Theorem 10, solver: fptas-mpr, eps: 1, published: at most 8930, erratum: M4, corrected: 14152, note: the optimum is 4465}
  - instance: erratum-M5
    source: Counterexample M5
    values:
      - {label: FPTAS as printed, solver: fptas-mpr, eps: 0.5, published: no schedule, erratum: M5, corrected: 10687, note: it falls back on MPR}
  - instance: erratum-M7
    source: Counterexample M7
    values:
      - {label: DP with α in its sums, solver: dp, published: 9, erratum: M7, corrected: 8, note: α is never among the jobs placed at the end}
  - instance: erratum-M8
    source: Counterexample M8
    values:
      - {label: DP as printed, solver: dp, published: -3, erratum: M8, corrected: 0, note: no job straddles the due date}
