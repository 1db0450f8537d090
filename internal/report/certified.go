package report

import (
	"fmt"
	"slices"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/table"
)

// anyCertified reports whether the report has certificates to tell of.
func anyCertified(d *analysis.Dataset) bool {
	for _, run := range d.Runs {
		if run.Certified {
			return true
		}
	}
	return false
}

// proofs counts instances by the best ground that any run gives for their optimum.
type proofs struct{ certified, bySolver, certifiedBound int }

func (p *proofs) add(in *analysis.Instance) {
	certifies := func(run *analysis.Run) bool { return run.Certified && in.Proves(run) }
	bounds := func(run *analysis.Run) bool { return run.Certified }
	switch runs := in.Runs(); {
	case slices.ContainsFunc(runs, certifies):
		p.certified++
	case slices.ContainsFunc(runs, in.Proves):
		p.bySolver++
	case slices.ContainsFunc(runs, bounds):
		p.certifiedBound++
	}
}

// addCertified tells certified optima from those that rest on a solver.
func (r *Report) addCertified() {
	if !anyCertified(r.data) {
		return
	}
	t := r.newTable("certified", "What the optima rest on, in instances", "instances", "certified", "proven by the solver", "certified bound only")
	for g := range r.groups {
		var p proofs
		for _, in := range g.Instances {
			p.add(in)
		}
		t.addGroup(g, table.Int(len(g.Instances)), table.Int(p.certified), table.Int(p.bySolver), table.Int(p.certifiedBound))
	}
	r.main = append(r.main, t.finish("Certified: a proof of optimality or infeasibility passed a checker that shares no code with the solver. "+
		"Proven by the solver: only its word stands for that. Certified bound only: the proof that passed is of a lower bound."))
}

// certifiedVerdict is empty without certificates.
func certifiedVerdict(d *analysis.Dataset) string {
	if !anyCertified(d) {
		return ""
	}
	var p proofs
	for in := range d.Instances {
		p.add(in)
	}
	return fmt.Sprintf("Instances certified: %d; proven by the solver alone: %d; with a certified bound only: %d.", p.certified, p.bySolver, p.certifiedBound)
}
