package solvers

var lateItemsSolvers = []Solver{}
