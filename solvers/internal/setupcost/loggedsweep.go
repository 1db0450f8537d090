package setupcost

import (
	"errors"
	"math"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// A logged sweep is a sweep (sweep.go) that writes down each step, and takes only those
// that the checker of docs/certificates.md can follow. That page has its invariant.
//
// It must hold the same states in the same order as the checker, and the same arcs. So a
// state or an arc goes only in the methods that write a line, and only by multipliers that
// are written. It has no side tables, and no path bound for its states.

const (
	// writtenGrain is the number of low bits that a written multiplier leaves out.
	writtenGrain = 16
	// The certificate stays below mostCertificateBytes, with room for its last lines.
	mostCertificateBytes = 95e6
	// mostWaitingBytes keeps the waiting parts within the memory of the checker.
	mostWaitingBytes = 200 << 20
	// Multipliers are written at most every stepsPerLine steps. The checker's recursion is
	// plain Go, and this keeps a check to less than half the time of the sweep.
	stepsPerLine = 24
)

// errRefuted means that the search proved a bound that is false.
var errRefuted = errors.New("a schedule beats the lower bound of exact; this is a bug, please report it with the instance")

type loggedSweep struct {
	// sweep is the running part.
	*sweep
	waiting []*sweep
	// partSize is the number of states above which a part is split.
	partSize int
	text     *transcript
	// written has the multipliers as the checker knows them.
	written []int64
	// numbers is work space for a line.
	numbers []int64
}

func newLoggedSweep(root *sweep, text *transcript) *loggedSweep {
	room := min(root.meter.Room(), core.DefaultMemory/2)
	return &loggedSweep{
		sweep:    root,
		partSize: int(min(mostPartSize, room/8/root.partBytes(1))),
		text:     text,
		written:  make([]int64, root.nodeCount()),
	}
}

func (l *loggedSweep) write(word string, numbers ...int64) error {
	return l.spend(l.text.write(word, numbers...))
}

func (l *loggedSweep) finished() bool { return len(l.states) == 0 && len(l.waiting) == 0 }

// advance decides an arc of an unfinished sweep, or takes up a waiting part.
func (l *loggedSweep) advance() error {
	if len(l.states) == 0 {
		top := len(l.waiting) - 1
		l.sweep = l.waiting[top]
		l.waiting = slices.Delete(l.waiting, top, top+1)
		return l.writeMultipliers()
	}
	if len(l.arcs) == 0 {
		return errRefuted
	}
	if err := l.writeBatch(); err != nil {
		return err
	}
	if !l.crowded() && len(l.arcs)%checkEvery != 0 {
		return nil
	}
	if err := l.write("drop"); err != nil {
		return err
	}
	if err := l.dropByBound(); err != nil || !l.crowded() {
		return err
	}
	return l.thinOutFurther()
}

// thinOutFurther tries the dearer rules, and splits the part if many states are left.
func (l *loggedSweep) thinOutFurther() error {
	l.thinnings++
	if l.thinnings%dominanceEvery == 0 {
		if err := l.writeDominated(); err != nil {
			return err
		}
	}
	if err := l.stepMultipliers(); err != nil {
		return err
	}
	l.counts.Add(int64(len(l.states)))
	l.markThinned()
	if len(l.states) > l.partSize {
		if err := l.writeSplit(); err != nil {
			return err
		}
	}
	return l.checkRoom()
}

// checkRoom returns core.ErrMemory unless both the sweep and its check fit their limits.
func (l *loggedSweep) checkRoom() error {
	var waiting int64
	for _, part := range l.waiting {
		waiting += part.heldBytes()
	}
	written := int64(l.text.packed.Len())
	if waiting > mostWaitingBytes || written > mostCertificateBytes {
		return core.ErrMemory
	}
	// The text needs twice its size while its buffer grows.
	return l.meter.Fits(1, l.partBytes(l.partSize)+l.tableBytes()+waiting+2*written)
}

// writeBatch decides the last arc, and lists the parents of the states that use it.
func (l *loggedSweep) writeBatch() error {
	a := l.pop()
	family := int(l.family[a.from])
	earliest, latest := l.canonicalEnds(a.from, a.to)
	gaps := l.numbers[:0]
	previous := -1
	for i := range len(l.states) {
		if l.nodeOf(i, family) != a.to {
			continue
		}
		child := l.states[i]
		if child.left < earliest || child.left > latest || child.packingLeft < a.earliest || child.packingLeft > a.latest {
			continue
		}
		child.packingLeft -= a.length
		child.cost += l.cost(a)
		if l.bound(child) > l.cutoff() {
			continue
		}
		child.left -= l.length(a.from, a.to)
		child.batches++
		l.states = append(l.states, child)
		l.rows = append(l.rows, l.row(i)...)
		l.row(len(l.states) - 1)[family] = uint16(a.from)
		gaps = append(gaps, int64(i-previous-1))
		previous = i
	}
	l.numbers = gaps
	if err := l.spend(4*len(l.states) + 256); err != nil {
		return err
	}
	return l.write("batch", gaps...)
}

// dropByBound removes the states that the packing bound rules out, or that no arcs lead to.
func (l *loggedSweep) dropByBound() error {
	reached := l.reachedNodes()
	origin := l.origin()
	l.keep(func(i int) bool {
		stranded := slices.ContainsFunc(l.row(i), func(v uint16) bool { return !reached[v] })
		return !stranded && l.revalue(i, origin)
	})
	return l.spend(2*len(l.rows) + 4*len(l.arcs))
}

// writeMultipliers solves the packing for the sweep's multipliers, rounded to the grain.
func (l *loggedSweep) writeMultipliers() error {
	const steps = unit >> writtenGrain
	rounded := make([]float64, len(l.multipliers))
	for v, multiplier := range l.multipliers {
		rounded[v] = math.Round(multiplier*steps) / steps
	}
	l.solve(rounded)
	changes := l.numbers[:0]
	for v, mu := range l.mu {
		changes = append(changes, mu>>writtenGrain-l.written[v])
		l.written[v] = mu >> writtenGrain
	}
	l.numbers = changes
	if err := l.spend(3*l.effort() + l.text.write("multipliers", changes...)); err != nil {
		return err
	}
	return l.dropByBound()
}

// writeTrim follows writeMultipliers, and needs another before the next step.
func (l *loggedSweep) writeTrim() error {
	l.trimWindows(l.budgets)
	l.prepare()
	return l.spend(4*l.effort() + len(l.rows) + l.text.write("trim"))
}

// writeDominated drops states in favour of ones that stay.
func (l *loggedSweep) writeDominated() error {
	dominators, err := l.findDominators()
	if err != nil {
		return err
	}
	pairs := l.numbers[:0]
	previous := -1
	for i, dominator := range dominators {
		if dominator == noSubset {
			continue
		}
		for dominators[dominator] != noSubset {
			dominator = dominators[dominator]
		}
		pairs = append(pairs, int64(i-previous-1), int64(dominator)-int64(i))
		previous = i
	}
	l.numbers = pairs
	l.keep(func(i int) bool { return dominators[i] == noSubset })
	return l.write("dominated", pairs...)
}

func (l *loggedSweep) writeSplit() error {
	_, cut := l.widestCut()
	moreLeft, _ := l.split()
	l.waiting = append(l.waiting, moreLeft)
	return l.write("split", int64(cut))
}

// stepMultipliers takes a run of steps as in stochastic.go, if the states have earned
// one, and writes the multipliers of only some.
func (l *loggedSweep) stepMultipliers() error {
	l.stochastic.credit += workPerState * len(l.states)
	steps := min(l.stochastic.credit/l.stepEffort(), mostSteps)
	if steps < stepsPerLine {
		return nil
	}
	l.stochastic.credit = 0
	l.prepare()
	subgradient := make([]float64, len(l.multipliers))
	sinceLine, sinceTrim := 0, 0
	for step := 1; step <= steps; step++ {
		if err := l.stepOnce(subgradient); err != nil {
			return err
		}
		sinceLine++
		sinceTrim++
		// Going through many states is worth it only now and then.
		worthALine := sinceLine >= stepsPerLine && sinceLine*l.stepEffort() >= 2*len(l.rows)
		if !worthALine && step < steps {
			continue
		}
		sinceLine = 0
		if err := l.writeMultipliers(); err != nil || len(l.states) == 0 {
			return err
		}
		if sinceTrim >= stepsPerTrim || step == steps {
			sinceTrim = 0
			if err := l.writeTrim(); err != nil {
				return err
			}
		}
	}
	return l.writeMultipliers()
}

// stepOnce changes the multipliers, and the costs of some states, but rules nothing out.
func (l *loggedSweep) stepOnce(subgradient []float64) error {
	l.evaluate(l.multipliers)
	origin := l.origin()
	sample := make([]int, 0, sampleSize)
	for range sampleSize {
		l.stochastic.draws++
		i := int(splitMix(l.stochastic.draws) % uint64(len(l.states)))
		l.states[i].cost = l.stateCost(i, origin)
		if l.bound(l.states[i]) <= l.cutoff() {
			sample = append(sample, i)
		}
	}
	l.subgradient(subgradient, sample)
	for v, g := range subgradient {
		l.multipliers[v] += l.stochastic.moments[v].step(g)
	}
	return l.spend(l.stepEffort())
}
