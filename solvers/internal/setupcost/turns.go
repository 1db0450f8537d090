package setupcost

import (
	"cmp"
	"errors"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// Three searches take turns: the proof, the sweep beam and the batch beam. Each
// beam doubles its width at each of its turns.

const (
	// A sweep is much cheaper with a good schedule to beat, so the batch beam runs
	// alone up to the width soloWidth.
	soloWidth = 64
	// firstSweepWidth is the width of the first sweep beam.
	firstSweepWidth = 512
)

// shares is a search's part of the work at each distance from a proof: when the
// root's slack is at most 3/4 of a batch, 1 batch, 3 batches, or more.
type shares [4]int64

// On the testbed a small slack is mostly proved, and a large one mostly means that
// there is a better schedule. Far from a proof the packing bound guides too poorly
// for the work that it takes.
var (
	proofShares     = shares{48, 24, 8, 4}
	sweepBeamShares = shares{6, 12, 24, 4}
	batchBeamShares = shares{1, 1, 2, 4}
)

func (s shares) at(slack int64) int64 {
	distance, _ := slices.BinarySearch([]int64{unit * 3 / 4, unit, 3 * unit}, slack)
	return s[distance]
}

// contender is one of the searches that take turns.
type contender struct {
	// takeTurn does a piece of work, or returns core.ErrMemory if it never can again.
	takeTurn func() error
	shares   shares
	// charged is its work so far, each piece divided by its share at the time.
	// The contender with the least goes next.
	charged int64
}

// doubling returns a function that runs a beam twice as wide at each call.
func doubling(width int, beam func(width int) error) func() error {
	return func() error {
		err := beam(width)
		width *= 2
		return err
	}
}

// takeTurns shares the work between the searches until the bounds meet.
func (s *search) takeTurns() error {
	root, width, err := s.findRoot()
	if err != nil || s.solved() {
		return err
	}
	p := newProof(root)
	proving := &contender{takeTurn: p.takeTurn, shares: proofShares}
	contenders := []*contender{
		proving,
		{takeTurn: doubling(firstSweepWidth, p.runSweepBeam), shares: sweepBeamShares},
		{takeTurn: doubling(2*width, s.runBatchBeam), shares: batchBeamShares},
	}
	for !s.solved() {
		if len(contenders) == 0 {
			return core.ErrMemory
		}
		next := slices.MinFunc(contenders, func(a, b *contender) int { return cmp.Compare(a.charged, b.charged) })
		share := next.shares.at(p.slack())
		spentBefore := s.spent
		upperBefore := s.upper

		err := next.takeTurn()
		if errors.Is(err, core.ErrMemory) {
			contenders = slices.DeleteFunc(contenders, func(c *contender) bool { return c == next })
		} else if err != nil {
			return err
		}
		next.charged += (s.spent-spentBefore)/share + 1
		if s.upper < upperBefore {
			// A proof may be close now.
			proving.charged /= 2
		}
	}
	return nil
}

// findRoot widens the batch beam until it solves the instance, or its schedule
// rules out so many arcs that a sweep fits. It returns that sweep, and the last width.
func (s *search) findRoot() (root *sweep, width int, err error) {
	// tooLargeAt is the last upper bound at which the sweep did not fit.
	tooLargeAt := 0
	for width = 2; ; width *= 2 {
		err = s.runBatchBeam(width)
		if err != nil || s.solved() {
			return nil, width, err
		}
		if width < soloWidth || s.upper == tooLargeAt {
			continue
		}
		root, err = newSweep(s)
		if err != nil || root != nil {
			return root, width, err
		}
		tooLargeAt = s.upper
	}
}
