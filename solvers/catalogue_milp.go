package solvers

import "github.com/schedbench/schedbench/problems"

func milpSolvers(problems.Kind) []Solver { return nil }
