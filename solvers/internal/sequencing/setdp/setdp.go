// Package setdp is the general exact search: a dynamic program over the sets of jobs
// that are left, run as a beam of growing width (Kuroiwa and Beck, 2023). It takes timing
// and cost from package shop, and its states from package space. Read this file first,
// then pass.go and expand.go.
//
// A layer holds the states with equally many jobs left, each with its labels.
//
// Invariant: if some schedule costs less than the cutoff, then a label of the present
// layer, or one that the beam has dropped, can be finished to an optimal one.
//
// Bound: the least bound of all those labels. So a pass that drops none is a proof, of the
// optimum or that there is no schedule.
//
// Each pruning keeps the invariant:
//   - A label goes if a relaxation shows that it cannot finish below the cutoff.
//   - A label goes if another of its set can finish in the same way for no more
//     (dominance.go).
//   - A step is not made if some best way to finish does without it (package space, and
//     rules.go). A job whose window has passed is skipped at once, so that labels which
//     differ only in what they have given up meet in one set.
package setdp

import (
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/ngpath"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/timeindexed"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/tour"
)

// MostJobs keeps the tables over pairs of jobs small, and the cost of an order exact.
const MostJobs = shop.MostTimedExactly

// Method is the general search.
var Method = proof.Method{
	Scope: shop.Everything,
	Suits: func(s *shop.Shop) bool { return len(s.Jobs) <= MostJobs },
	Run:   run,
}

// bounders lists the sources of relaxations. Each returns nil for a shop that it does not suit.
var bounders = []func(*proof.Proof) space.Bounder{
	timeindexed.New,
	ngpath.New,
	tour.NewBounder,
}

const (
	firstWidth, preparedWidth = 16, 256
	// Each pass is so many times as wide as the last.
	widening = 4
	// So few jobs have few sets, whatever their numbers, and so many seldom get a proof.
	fewestJobs, fewJobs, manyJobs = 12, 20, 128
	// Without setups, Emmons's rule leaves so many jobs few sets too.
	fewJobsWithRivals = 16
)

// rounds alternates relaxations, passes and the local search, with growing efforts.
type rounds struct {
	*search
	space    *space.Space
	bounders []space.Bounder
	// passSteps is the work of the last pass.
	passSteps int64
	// prepared says that a bounder has given a relaxation.
	prepared bool
}

func run(p *proof.Proof) error {
	if _, err := p.Improver(); err != nil || p.Proven() {
		return err
	}
	n := int64(len(p.Shop.Jobs))
	if err := p.Meter.Fits(n*n, 8*8); err != nil {
		return err
	}
	changeovers, err := space.NewChangeovers(p)
	if err != nil {
		return err
	}
	return newRounds(p, changeovers).run()
}

func newRounds(p *proof.Proof, c *space.Changeovers) *rounds {
	r := &rounds{search: newSearch(p, c)}
	for _, newBounder := range bounders {
		if b := newBounder(p); b != nil {
			r.bounders = append(r.bounders, b)
		}
	}
	return r
}

// run makes ever wider passes until memory allows no more.
func (r *rounds) run() error {
	widest := r.widest(r.Meter.Room() * 3 / 4)
	if widest == 0 {
		return core.ErrMemory
	}
	var effort int64
	for width := min(firstWidth, widest); ; width = min(widening*width, widest) {
		upper := r.Upper
		wasPrepared := r.prepared
		relaxations, err := r.relax(r.relaxationShare() * effort)
		if err != nil || r.Proven() {
			return err
		}
		if r.prepared && !wasPrepared {
			// A narrow pass now does more than the wide ones before, and lowers the cutoff.
			width = min(width, preparedWidth)
		}
		if err := r.countedPass(relaxations, width); err != nil || r.Proven() {
			return err
		}
		if width == widest {
			return core.ErrMemory
		}
		effort = widening * r.passSteps
		if err := r.ImproveFor(effort / r.localDivisor(upper)); err != nil || r.Proven() {
			return err
		}
	}
}

// relaxationShare is how many times the work expected of a pass the relaxations may take.
func (r *rounds) relaxationShare() int64 {
	n := len(r.Shop.Jobs)
	ruled := n <= fewJobsWithRivals && r.rules.rivals != nil
	if n <= fewestJobs || ruled || n <= fewJobs && r.Shop.IsBottleneck() {
		return 1
	}
	return 3
}

// localDivisor is how many times less work than a pass the local search gets. It takes the
// incumbent's cost before the last pass.
func (r *rounds) localDivisor(upper int64) int64 {
	switch {
	case len(r.Shop.Jobs) > manyJobs && r.Lower < r.Upper-r.Upper/50:
		return 1 // A proof is unlikely.
	case r.Upper < upper || r.Upper == shop.Infeasible:
		return 4 // The incumbent may still be far from the optimum.
	}
	return 16
}

func (r *rounds) countedPass(relaxations []space.Relaxation, width int) error {
	before := r.Work()
	_, err := r.pass(r.space, relaxations, width)
	r.passSteps = r.Work() - before
	return err
}

// relax gives the relaxations so many steps.
func (r *rounds) relax(steps int64) (relaxations []space.Relaxation, err error) {
	if r.space == nil || r.Cutoff() < r.space.Cutoff {
		err = r.lookBelow(r.Cutoff())
	}
	if err != nil || r.space.Empty {
		return nil, err
	}
	count := int64(len(r.bounders))
	for _, b := range r.bounders {
		relaxation, err := b.Relax(r.space, steps/count, r.Meter.Room()/4/count)
		if err != nil || r.Proven() {
			return nil, err
		}
		if relaxation != nil {
			relaxations = append(relaxations, relaxation)
			r.prepared = true
		}
	}
	return withPlainRelaxations(r.space, relaxations), nil
}

func (r *rounds) lookBelow(cutoff int64) (err error) {
	r.space, err = space.New(r.Proof, r.changeovers, cutoff)
	r.space.Ranks = r.rules.ranks()
	return err
}

// withPlainRelaxations adds those that need no preparation.
func withPlainRelaxations(sp *space.Space, relaxations []space.Relaxation) []space.Relaxation {
	s := sp.Shop
	switch {
	case s.IsBottleneck():
		relaxations = append(relaxations, newJackson(sp, true))
	case len(relaxations) == 0 && len(s.Jobs) <= mostAlone:
		relaxations = append(relaxations, alone{sp})
	}
	if s.Uses(shop.Deadlines) || s.Objective == problems.KindTardyJobs {
		relaxations = append(relaxations, newJackson(sp, false))
	}
	return relaxations
}
