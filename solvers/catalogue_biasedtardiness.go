package solvers

var biasedTardinessSolvers = []Solver{}
