// Package carlier is the branch and bound of J. Carlier, "The one-machine sequencing
// problem", EJOR 11 (1982), for max-tardiness without setups.
//
// Invariant: a node gives each job a window. If some order beats the incumbent, one
// does so within the windows of an open node.
//
// Bound: the optimum with pre-emption, which allows every order and more.
//
// Each pruning is safe:
//   - If no job with a later due date delays the critical block of Schrage's order,
//     the block alone is as late as that order, which is then the node's best.
//   - If one does, it cannot run inside the block in a better order, since the block's
//     last job would end no sooner. So it runs before the whole block or after it.
//   - Any other job that would make the block as late as the incumbent from inside it
//     also takes a side. Edge finding draws the same conclusion for other sets.
//   - A window that is too short for its job to beat the incumbent holds no order.
package carlier

import (
	"errors"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/windows"
)

// Method proves the optimum, given time.
var Method = proof.Method{
	Scope: shop.Scope{
		Objectives: []problems.Kind{problems.KindMaxTardiness},
		Features:   shop.Releases | shop.ZeroTimes,
	},
	Run: run,
}

// run makes one dive, which is enough for most instances. The others start again
// with edge finding.
func run(p *proof.Proof) error {
	c := newCarlier(p)
	if err := c.makeWay(); err != nil {
		return err
	}
	n := int64(len(c.Jobs))
	err := p.Within(n/16*n*nodeSteps, func() error { return c.search(0) })
	c.thorough = true
	if errors.Is(err, proof.ErrBudget) {
		err = c.search(0)
	}
	if err == nil {
		p.Raise(p.Upper)
	}
	return err
}

// nodeSteps is the work of a node for each job.
const nodeSteps = 256

func newCarlier(p *proof.Proof) *carlier {
	n := len(p.Shop.Jobs)
	c := &carlier{Proof: p, Instance: windows.New(p.Shop), sequence: make([]int, n), ends: make([]int64, n)}
	p.Charge(int64(8 * core.SortSteps(n))) // Two sorts, and heaps for the order and the bound.
	c.Schrage(c.sequence, c.ends)
	p.Offer(c.sequence)
	p.Raise(c.Preemptive())
	return c
}

type carlier struct {
	*proof.Proof
	*windows.Instance
	sequence []int
	ends     []int64
	// undo holds the windows that the path to the node has narrowed.
	undo []oldWindow
	// thorough has each node find edges, which makes it several times dearer.
	thorough bool
	edges    windows.EdgeFinder
	narrowed []windows.Window
}

type oldWindow struct {
	job int
	windows.Window
}

const oldWindowBytes = 32

// search looks for a better order in the present windows, and leaves them as they were.
func (c *carlier) search(depth int64) error {
	if c.Proven() {
		return nil
	}
	c.Nodes++
	if err := c.Spend(nodeSteps * len(c.Jobs)); err != nil {
		return err
	}
	if err := c.Meter.Fits(depth*proof.FrameBytes+int64(len(c.undo))*oldWindowBytes, 1); err != nil {
		return err
	}
	defer c.restore(len(c.undo))
	if c.thorough {
		if err := c.Spend(6 * nodeSteps * len(c.Jobs)); err != nil {
			return err
		}
		if !c.findEdges() {
			return nil
		}
	}
	c.Sort()
	if c.Preemptive() >= c.Upper {
		return nil
	}
	worst := c.Schrage(c.sequence, c.ends)
	c.Offer(c.sequence)
	place, critical := c.Interference(c.sequence, c.ends, worst)
	if place < 0 {
		return nil
	}
	job := c.sequence[place]
	for k, j := range c.sequence {
		outside := k < place || k > worst
		if outside && !c.exclude(j, critical) {
			return nil
		}
	}
	for _, branch := range c.Jobs[job].Sides(critical) {
		mark := len(c.undo)
		if !c.narrow(job, branch) {
			continue
		}
		if err := c.search(depth + 1); err != nil {
			return err
		}
		c.restore(mark)
	}
	return nil
}

// mostStalled ends makeWay after so many rounds without a better order.
const mostStalled = 64

// makeWay is a heuristic after Potts (1980). It holds back, until the critical block
// is released, all jobs that would delay it beyond the bound. The search would take
// a node for each.
func (c *carlier) makeWay() error {
	given := slices.Clone(c.Jobs)
	defer copy(c.Jobs, given)
	for stalled := 0; stalled < min(len(c.Jobs), mostStalled) && !c.Proven(); stalled++ {
		if err := c.Spend(nodeSteps * len(c.Jobs)); err != nil {
			return err
		}
		c.Sort()
		worst := c.Schrage(c.sequence, c.ends)
		before := c.Upper
		c.Offer(c.sequence)
		if c.Upper < before {
			stalled = 0
		}
		place, critical := c.Interference(c.sequence, c.ends, worst)
		if place < 0 {
			return nil
		}
		free := c.ends[place] - c.Jobs[c.sequence[place]].Time
		for k, j := range c.sequence[place:] {
			job := &c.Jobs[j]
			blockEnd := max(free, job.Release) + job.Time + critical.Time
			if k == 0 || blockEnd-c.Lower > critical.Due {
				job.Release = max(job.Release, critical.Release)
			}
		}
	}
	return nil
}

// findEdges returns false if no order in the windows beats the incumbent.
func (c *carlier) findEdges() bool {
	c.narrowed = append(c.narrowed[:0], c.Jobs...)
	if !c.edges.Narrow(c.narrowed, func(int) bool { return false }, c.Upper-1) {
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
func (c *carlier) exclude(j int, critical windows.Block) bool {
	job := c.Jobs[j]
	overrun := func(release, due int64) bool { return core.AddSat(release, critical.Time+job.Time)-c.Upper >= due }
	switch {
	case !overrun(critical.Release, critical.Due):
		return true
	case overrun(job.Release, critical.Due):
		return c.narrow(j, job.After(critical))
	case overrun(critical.Release, job.Due):
		return c.narrow(j, job.Before(critical))
	}
	return true
}

// narrow gives a job a window, unless it could not beat the incumbent there.
func (c *carlier) narrow(j int, to windows.Window) bool {
	if to.Release > c.Horizon-to.Time || to.Release+to.Time-c.Upper >= to.Due {
		return false
	}
	if to != c.Jobs[j] {
		c.undo = append(c.undo, oldWindow{j, c.Jobs[j]})
		c.Jobs[j] = to
	}
	return true
}

func (c *carlier) restore(mark int) {
	for _, old := range slices.Backward(c.undo[mark:]) {
		c.Jobs[old.job] = old.Window
	}
	c.undo = c.undo[:mark]
}
