package setupcost

import "math"

// proof runs sweeps that together miss no schedule better than the best one. A
// sweep with many states is split in two, and the parts run one after the other.
// That bounds memory, and potentials fit a part better than the whole.
type proof struct {
	*search
	// root has decided no arc. The others start as copies of it.
	root   *sweep
	ascent *ascent
	// parts is a stack. It is nil while the root's bound is being raised.
	parts []*sweep
	// partSize is the number of states above which a part is split.
	partSize int
	// beaten is the number of batches that the parts set out to beat.
	beaten int
}

const (
	// The root's ascent starts at firstPace, and ends at lastPace or rootSteps.
	// A slack above hardSlack means a long sweep, so it goes on to finePace.
	firstPace = 0.05
	lastPace  = 0.015
	finePace  = 0.001
	hardSlack = unit * 3 / 4
	rootSteps = 600
)

func newProof(root *sweep) *proof {
	p := &proof{search: root.search, root: root}
	p.partSize = int(min(60_000, p.meter.Room()/8/root.partBytes(1)))
	p.restart()
	return p
}

// restart pays after a better schedule, which rules out most of the arcs.
func (p *proof) restart() {
	p.ascent, p.parts, p.beaten = newAscent(p.root.potentials, firstPace), nil, p.upper
}

// slack is how far the root's bound is from a proof.
func (p *proof) slack() int64 { return p.limit() - max(p.root.states[0].floor, p.relaxed.bound) }

// advance goes on until the search has spent that much, or the proof is done.
func (p *proof) advance(until int64) error {
	if p.upper < p.beaten && p.parts != nil {
		p.restart()
	}
	for p.spent < until && p.lower < p.upper {
		step := p.runPart
		if p.parts == nil {
			step = p.climb
		}
		if err := step(until); err != nil {
			return err
		}
	}
	return nil
}

// climb takes a step of the root's ascent.
func (p *proof) climb(int64) error {
	w, a := p.root, p.ascent
	if err := w.reprice(a.propose(p.limit() - max(p.slack()-unit, 0) + unit/3)); err != nil {
		return err
	}
	if len(w.states) == 0 {
		p.raise(p.upper)
		return nil
	}
	bound := w.bound(w.states[0])
	p.raise(batchesFor(bound))
	clear(a.gradient)
	w.addGradient(a.gradient, 0)
	a.learn(bound)
	w.potentials = a.point
	if a.steps%trimEvery == 1 {
		w.trimArcs()
	}
	if a.pace < finePace || a.pace < lastPace && p.slack() <= hardSlack || a.steps == rootSteps {
		p.parts, p.beaten = []*sweep{w.fork()}, p.upper
	}
	return nil
}

// runPart runs the top part until it ends or has to be split.
func (p *proof) runPart(until int64) error {
	bytes := p.root.partBytes(p.partSize)
	for _, w := range p.parts {
		bytes += int64(40*cap(w.states) + 2*cap(w.rows) + 8*cap(w.trail) + 20*cap(w.arcs) + 16*len(w.work))
	}
	// The proof has half of the room.
	if err := p.meter.Fits(2, bytes); err != nil {
		return err
	}
	w := p.parts[len(p.parts)-1]
	done, err := w.run(until, p.partSize)
	switch {
	case err != nil:
		return err
	case done:
		if p.parts = p.parts[:len(p.parts)-1]; len(p.parts) == 0 {
			p.raise(p.upper)
		}
	case w.thinned > p.partSize:
		p.parts = append(p.parts, w.split())
	}
	return nil
}

// dive runs a sweep that keeps only the most promising states.
func (p *proof) dive(width int) error {
	if err := p.meter.Fits(4, p.root.partBytes(width)); err != nil {
		return err
	}
	w := p.root.fork()
	w.width = width
	if _, err := w.run(math.MaxInt64, math.MaxInt); err != nil {
		return err
	}
	if !w.dropped {
		p.raise(p.upper)
	}
	return nil
}
