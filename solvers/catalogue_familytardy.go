package solvers

var familyTardySolvers = []Solver{}
