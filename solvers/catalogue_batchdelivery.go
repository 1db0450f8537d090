package solvers

var batchDeliverySolvers = []Solver{}
