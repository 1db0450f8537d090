package exact

import (
	"cmp"
	"errors"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
)

// carlier is the branch and bound of J. Carlier, "The one-machine sequencing
// problem", EJOR 11 (1982), for max-tardiness without setups. Most instances need
// one dive. The others start again with edge finding.
func (s *solve) carlier() error {
	c := newCarlier(s)
	if err := c.makeWay(); err != nil {
		return err
	}
	n := int64(len(c.jobs))
	err := s.Within(n/16*n*nodeSteps, func() error { return c.search(0) })
	if c.thorough = true; errors.Is(err, proof.ErrBudget) {
		err = c.search(0)
	}
	if err == nil {
		s.Raise(s.Upper)
	}
	return err
}

// nodeSteps is the work of a node for each job.
const nodeSteps = 64

func newCarlier(s *solve) *carlier {
	n := len(s.Shop.Jobs)
	c := &carlier{solve: s, windows: newWindows(s.Shop), sequence: make([]int, n), ends: make([]int64, n)}
	c.schrage(c.sequence, c.ends)
	s.Offer(c.sequence)
	s.Raise(c.preemptive())
	return c
}

type carlier struct {
	*solve
	*windows
	sequence []int
	ends     []int64
	// undo holds the windows that the path to the node has narrowed.
	undo []oldWindow
	// thorough has each node find edges, which makes it several times dearer.
	thorough bool
	edges    edgeFinder
	narrowed []window
}

type oldWindow struct {
	job int
	window
}

// frameBytes is about the stack that a level of a recursive search takes.
const frameBytes = 512

func (c *carlier) search(depth int64) error {
	if c.Proven() {
		return nil
	}
	c.Nodes++
	if err := cmp.Or(c.Spend(nodeSteps*len(c.jobs)), c.Meter.Fits(depth*frameBytes+int64(len(c.undo))*32, 1)); err != nil {
		return err
	}
	defer c.restore(len(c.undo))
	if c.thorough {
		if err := c.Spend(6 * nodeSteps * len(c.jobs)); err != nil || !c.findEdges() {
			return err
		}
	}
	if c.sort(); c.preemptive() >= c.Upper {
		return nil
	}
	worst := c.schrage(c.sequence, c.ends)
	c.Offer(c.sequence)
	place, critical := c.interference(c.sequence, c.ends, worst)
	if place < 0 {
		return nil
	}
	job := c.sequence[place]
	for k, j := range c.sequence {
		if (k < place || k > worst) && !c.exclude(j, critical) {
			return nil
		}
	}
	for _, branch := range c.jobs[job].sides(critical) {
		if mark := len(c.undo); c.narrow(job, branch) {
			if err := c.search(depth + 1); err != nil {
				return err
			}
			c.restore(mark)
		}
	}
	return nil
}

// makeWay is a heuristic after Potts (1980). It holds back, until the critical block
// is released, all jobs that would delay it beyond the bound. The search would take
// a node for each.
func (c *carlier) makeWay() error {
	given := slices.Clone(c.jobs)
	defer copy(c.jobs, given)
	for stalled := 0; stalled < min(len(c.jobs), 64) && !c.Proven(); stalled++ {
		if err := c.Spend(nodeSteps * len(c.jobs)); err != nil {
			return err
		}
		c.sort()
		worst, before := c.schrage(c.sequence, c.ends), c.Upper
		if c.Offer(c.sequence); c.Upper < before {
			stalled = 0
		}
		place, critical := c.interference(c.sequence, c.ends, worst)
		if place < 0 {
			return nil
		}
		free := c.ends[place] - c.jobs[c.sequence[place]].time
		for k, j := range c.sequence[place:] {
			if job := &c.jobs[j]; k == 0 || max(free, job.release)+job.time+critical.time-c.Lower > critical.due {
				job.release = max(job.release, critical.release)
			}
		}
	}
	return nil
}

// findEdges returns false if no order in the windows beats the incumbent.
func (c *carlier) findEdges() bool {
	c.narrowed = append(c.narrowed[:0], c.jobs...)
	if !c.edges.narrow(c.narrowed, func(int) bool { return false }, c.Upper-1) {
		return false
	}
	for j, to := range c.narrowed {
		if !c.narrow(j, to) {
			return false
		}
	}
	return true
}

// exclude moves a job that cannot run inside the critical block to the only side
// on which it can run. It returns false if there is none.
func (c *carlier) exclude(j int, critical block) bool {
	job := c.jobs[j]
	overrun := func(release, due int64) bool { return core.AddSat(release, critical.time+job.time)-c.Upper >= due }
	switch {
	case !overrun(critical.release, critical.due):
		return true
	case overrun(job.release, critical.due):
		return c.narrow(j, job.after(critical))
	case overrun(critical.release, job.due):
		return c.narrow(j, job.before(critical))
	}
	return true
}

// narrow gives a job a window, unless it could not beat the incumbent there.
func (c *carlier) narrow(j int, to window) bool {
	if to.release > c.horizon-to.time || to.release+to.time-c.Upper >= to.due {
		return false
	}
	if to != c.jobs[j] {
		c.undo, c.jobs[j] = append(c.undo, oldWindow{j, c.jobs[j]}), to
	}
	return true
}

func (c *carlier) restore(mark int) {
	for _, old := range slices.Backward(c.undo[mark:]) {
		c.jobs[old.job] = old.window
	}
	c.undo = c.undo[:mark]
}
