package solvers

var setupCostSolvers = []Solver{}
