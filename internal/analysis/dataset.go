// Package analysis turns the records of run directories into figures: what is
// wrong, each instance's reference, and summaries and tests for each group. It
// knows no problem by name.
package analysis

import "fmt"

// Solver is a solver with its ε.
type Solver struct {
	Name string
	Eps  float64
}

// Label tells the solver from all others of its problem.
func (s *Solver) Label() string {
	if s.Eps == 0 {
		return s.Name
	}
	return fmt.Sprintf("%s ε=%g", s.Name, s.Eps)
}
