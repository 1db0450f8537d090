package config

import (
	"fmt"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers"
)

// askForCertificates marks the solvers that can give one. A config may compare them
// with others, but to keep certificates it needs at least one.
func (l *loader) askForCertificates(root node) error {
	if !l.exp.Keep.Certificates || l.over.InstancesOnly {
		return nil
	}
	asked := false
	var refusal error
	for _, g := range l.exp.Groups {
		for i, s := range g.Solvers {
			err := checkCertifies(g.Problem, s)
			if err == nil {
				g.Solvers[i].Certify = true
				asked = true
			} else if refusal == nil {
				refusal = err
			}
		}
	}
	if asked || refusal == nil {
		return nil
	}
	return root.fail(fmt.Errorf("keep: %w", refusal))
}

func checkCertifies(problem problems.Kind, s Solver) error {
	solver, builtIn := solvers.Find(problem, s.Name)
	if !builtIn || s.Command != nil {
		solver = solvers.Solver{Problem: problem, Name: "the command " + s.Name}
	}
	return solver.CheckCertifies()
}
