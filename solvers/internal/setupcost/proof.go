package setupcost

import (
	"math"

	"github.com/schedbench/schedbench/solvers/internal/beam"
	"github.com/schedbench/schedbench/solvers/internal/subgradient"
)

// The proof first raises the packing bound of the root, and then sweeps a copy of it.
// A sweep with many states is split in two parts. That bounds memory, multipliers fit
// a part better than the whole, and parts can run side by side.
//
// Invariant. The root keeps the invariant of sweep.go, and so do the unfinished parts
// together: a split gives each state to one part, and every undecided arc to both. So
// the best schedule is optimal once the root has lost its state, or no part is left.
//
// Bound. The root's packing bound, over the arcs that a better schedule may use.
//
// Pruning. None beyond a sweep's. After a better schedule the parts are given up, and
// the proof starts again from the root, which has decided nothing.

const (
	// The root's ascent starts at firstPace, and ends at lastPace or after rootSteps.
	firstPace = 0.05
	lastPace  = 0.015
	rootSteps = 600
	// trimEvery is the number of its steps for each trim of the arcs.
	trimEvery = 40
	// A sweep grows about threefold with each tenth of a batch of slack. Between
	// easySlack and farSlack, side tables are worth their work and another ascent.
	// If that leaves more than easySlack, it goes on to finePace.
	easySlack = unit * 9 / 20
	farSlack  = unit * 3 / 2
	finePace  = 0.001
)

// proof runs sweeps that together miss no schedule better than the best one.
type proof struct {
	*search
	// root has decided no arc. The others start as copies of it.
	root   *sweep
	ascent *subgradient.Ascent
	// workers is nil while the root's bound is being raised.
	workers *workers
	// toBeat is the upper bound at which the workers set out.
	toBeat int
}

func newProof(root *sweep) *proof {
	p := &proof{search: root.search, root: root}
	p.restart()
	return p
}

// restart goes back to the ascent of the root, from its best multipliers.
func (p *proof) restart() {
	p.ascent = newAscent(p.root.multipliers, firstPace)
	p.workers = nil
}

func (p *proof) startWorkers() {
	p.workers = newWorkers(p.root)
	p.toBeat = p.upper
}

// slack is how far the root's bound is from a proof.
func (p *proof) slack() int64 {
	return p.cutoff() - max(p.root.states[0].lowerBound, p.paths.bound)
}

// takeTurn adds a sixteenth to the work so far, and enough for some steps of the ascent.
func (p *proof) takeTurn() error {
	until := p.spent + p.spent/16 + 80*int64(p.root.effort())
	for p.spent < until && !p.solved() {
		if p.workers != nil && p.upper < p.toBeat {
			// A better schedule rules out most of the arcs.
			p.restart()
		}
		var err error
		if p.workers == nil {
			err = p.ascendRoot(until)
		} else {
			err = p.workers.round(p.search, until-p.spent)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// ascendRoot raises the root's bound, and starts the workers once that no longer pays.
func (p *proof) ascendRoot(until int64) error {
	p.root.prepare()
	for p.spent < until && !p.solved() && p.workers == nil {
		if err := p.stepRoot(); err != nil {
			return err
		}
		if len(p.root.states) == 0 {
			p.declareOptimal()
			return nil
		}
		p.reviewAscent()
	}
	return nil
}

// reviewAscent decides whether the ascent goes on, starts again with side tables, or
// gives way to the workers.
func (p *proof) reviewAscent() {
	stepsLeft := p.ascent.Steps < rootSteps
	if stepsLeft && p.ascent.Pace >= lastPace {
		return
	}
	hard := easySlack < p.slack() && p.slack() < farSlack
	if hard && p.root.sideRoom == 0 {
		p.root.sideRoom = p.meter.Room() / 32
		p.root.prepare()
		p.restart()
		return
	}
	if hard && stepsLeft && p.ascent.Pace >= finePace {
		return
	}
	p.startWorkers()
}

// stepRoot takes a subgradient step. The root may lose its state.
func (p *proof) stepRoot() error {
	root := p.root
	// The target is a third of a batch past the cutoff, or past what a batch more
	// than the root's bound would be, if that is lower.
	target := p.cutoff() - max(p.slack()-unit, 0) + unit/3
	root.evaluate(p.ascent.Propose(target))
	if err := root.spend(root.effort()); err != nil {
		return err
	}
	if err := root.dropByPackingBound(); err != nil {
		return err
	}
	if len(root.states) == 0 {
		return nil
	}
	// The bound holds for better schedules only. But it is within the cutoff, and so
	// holds for the others too.
	bound := root.bound(root.states[0])
	p.raise(batchesFor(bound))

	root.subgradient(p.ascent.Subgradient, []int{0})
	p.ascent.Learn(bound)
	root.multipliers = p.ascent.Best
	if p.ascent.Steps%trimEvery == 1 {
		return root.trimArcs()
	}
	return nil
}

// runSweepBeam sweeps a copy of the root, keeping only the states with the lowest
// bounds. If it loses no state to the width, the best schedule is optimal afterwards.
func (p *proof) runSweepBeam(width int) error {
	// The beam has a quarter of the room.
	if err := p.meter.Fits(4, p.root.partBytes(width)); err != nil {
		return err
	}
	w := p.root.fork()
	w.beam = beam.New[int64](width)
	if _, err := w.run(math.MaxInt64, math.MaxInt); err != nil {
		return err
	}
	if !w.beam.Dropped() {
		p.declareOptimal()
	}
	return nil
}
