// Package tour solves the shops in which only changeovers count. They are asymmetric
// travelling salesman problems, or with precedences sequential ordering problems. The
// method is branch and cut (Fischetti and Toth, 1997; Ascheuer, Jünger and Reinelt, 2000),
// and the prices of its root also bound the states of the search over sets.
//
// Invariant: each order that costs less than the cutoff uses only live arcs, and keeps to
// the decisions of a node that is still open.
//
// Bound: give any price to entering each stop, and any price from 0 up to each cut, which
// is a set of arcs of which every order has one (cuts.go). An order then costs at least all
// the prices, plus for each stop the least that an arc out of it costs beyond its prices.
// A linear program suggests the prices, and the bound is computed from them in integers
// (prices.go), so no rounding error can make it false.
//
// Each pruning keeps the invariant:
//   - An arc is never live if it runs against a precedence, or skips a job that must lie
//     between its ends (graph.go).
//   - An arc dies if the root's bound reaches the cutoff with it.
//   - A node is closed if its bound reaches the cutoff, or if it leaves one arc out of each
//     stop and that order has been offered. Otherwise it is split on an arc (tree.go).
package tour

import (
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
)

const (
	// mostJobs and mostCuts keep the inverse of a basis small, and the sums of prices in range.
	mostJobs, mostCuts = 500, 1000
	// costBits is the width of scaled costs, as in package space.
	costBits = 40
)

// Method is the branch and cut alone.
var Method = proof.Method{
	Scope: shop.Scope{
		Objectives: shop.Everything.Objectives,
		Features: shop.Setups | shop.SetupMatrix | shop.OwnSetups | shop.ClosingSetups | shop.SetupCosts |
			shop.ZeroTimes | shop.Precedences,
	},
	Suits: func(s *shop.Shop) bool { return len(s.Jobs) <= mostJobs && onlyChangeoversCount(s) },
	Run:   run,
}

func onlyChangeoversCount(s *shop.Shop) bool {
	if s.Objective == problems.KindMakespan {
		return true
	}
	neverLate := func(job *shop.Job) bool { return job.Earliness == 0 && (job.Weight == 0 || job.Due >= s.Horizon) }
	return s.Objective == problems.KindTotalCost && s.All(neverLate)
}

func run(p *proof.Proof) error {
	if p.Proven() {
		return nil
	}
	if err := p.Meter.Fits(1, fixedBytes(p.Shop)); err != nil {
		return err
	}
	t := newTree(p, p.Cutoff(), proof.ScaleFor(p.Cutoff(), costBits))
	return t.grow(proof.Unlimited, p.Meter.Room())
}

// fixedBytes is about the most that the tables over arcs and two inverses take.
func fixedBytes(s *shop.Shop) int64 {
	stops := int64(len(s.Jobs) + 1)
	rows := 2*stops + int64(cutsFor(int(stops)))
	return 100*stops*stops + 32*rows*rows
}

// cutsFor is the most cuts that the linear program holds at once.
func cutsFor(stops int) int { return min(10*stops, mostCuts) }

// bounder grows one tree in the turns that the search over sets gives it.
type bounder struct {
	*proof.Proof
	tree *tree
}

// NewBounder returns nil unless Method takes the shop.
func NewBounder(p *proof.Proof) space.Bounder {
	if !Method.Takes(p.Shop) {
		return nil
	}
	return &bounder{Proof: p}
}

// Below its root the tree gets a part of the steps on offer: a small one while the passes
// have the better bound, and least if the precedences leave them few sets.
const leadingShare, trailingShare, orderedShare = 3, 12, 64

// Relax implements space.Bounder.
func (b *bounder) Relax(sp *space.Space, steps, room int64) (space.Relaxation, error) {
	// A first pass without the tree is all that an easy shop needs.
	if steps == 0 || room < fixedBytes(b.Shop) {
		return nil, nil
	}
	if b.tree == nil || b.tree.scale != sp.Scale {
		b.tree = newTree(b.Proof, sp.Cutoff, sp.Scale)
	}
	t := b.tree
	t.ceiling = sp.Cutoff
	switch {
	case t.isAtRoot():
	case t.graph.isMostlyOrdered():
		steps /= orderedShare
	case t.lower() < b.Lower:
		steps /= trailingShare
	default:
		steps /= leadingShare
	}
	if err := t.grow(steps, room); err != nil || t.root == nil {
		return nil, err
	}
	return newRelaxation(t.graph, t.root), nil
}
