package ngpath

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/prooftest"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
)

// newTestBounder looks below a cutoff, and has no incumbent.
func newTestBounder(t *testing.T, s *shop.Shop, cutoff int64) *bounder {
	t.Helper()
	p := proof.New(t.Context(), s, core.Options{})
	changeovers, err := space.NewChangeovers(p)
	if err != nil {
		t.Fatal(err)
	}
	b := New(p).(*bounder)
	b.space, err = space.New(p, changeovers, cutoff)
	if err != nil {
		t.Fatal(err)
	}
	return b
}

// eachSchedule calls visit with every feasible order that begins with the given one.
func eachSchedule(s *shop.Shop, order []int, prefix shop.Prefix, visit func(order []int, cost int64)) {
	if len(order) == len(s.Jobs) {
		visit(order, s.Cost(order))
	}
	isLeft := func(j int) bool { return !slices.Contains(order, j) }
	for j := range s.Jobs {
		next := s.Append(prefix, j)
		if isLeft(j) && next.Cost != shop.Infeasible && !slices.ContainsFunc(s.After(j), isLeft) {
			eachSchedule(s, append(order, j), next, visit)
		}
	}
}

// The bound must hold along every schedule below the cutoff, for any multipliers and
// neighbours, and however often links have been dropped.
func TestNoScheduleBelowTheCutoffIsLost(t *testing.T) {
	checked := 0
	for seed := range uint64(400) {
		n := 1 + int(seed%7)
		s := shop.New(prooftest.Windowed(problems.KindTotalCost, seed, n))
		optimum := prooftest.WindowedOptimum(s)
		if !Suits(s) || optimum == shop.Infeasible {
			continue
		}
		r := rand.New(rand.NewPCG(seed, 0))
		cutoff := optimum + 1 + int64(seed%2)*optimum/4
		b := newTestBounder(t, s, cutoff)
		b.mostLabels = 1 << 20
		b.begin()
		var relaxed space.Relaxation
		for range 3 {
			b.network.forbidCycles(append(r.Perm(n), r.Perm(n)...))
			for j := range n {
				b.ascent.Best[j] = (r.Float64() - 0.25) * float64(cutoff) / float64(n)
			}
			var err error
			relaxed, err = b.relaxation()
			if err != nil || b.proof.Lower > optimum {
				t.Fatalf("seed %d: bound %d and error %v, with optimum %d", seed, b.proof.Lower, err, optimum)
			}
		}
		if relaxed == nil {
			continue // Random multipliers made a quick cycle pay, and the sweep was crowded.
		}
		bound := relaxed.NewBound()
		eachSchedule(s, nil, shop.Empty, func(order []int, cost int64) {
			if cost >= cutoff {
				return
			}
			checked++
			left := jobset.AllOf(n)
			prefix := shop.Empty
			for _, j := range order {
				bound.Enter(left)
				prefix = s.Append(prefix, j)
				if bound.After(j, prefix.End) > b.space.Scale.Up(cost-prefix.Cost) {
					t.Fatalf("seed %d: the bound after job %d of %v is too high", seed, j, order)
				}
				left.Remove(j)
			}
		})
	}
	if checked < 500 {
		t.Errorf("only %d schedules were checked", checked)
	}
}

func TestAscentNearlyAlwaysReachesTheOptimum(t *testing.T) {
	cases, reached := 0, 0
	for seed := range uint64(30) {
		s := shop.New(prooftest.Windowed(problems.KindTotalCost, seed, 12))
		optimum := prooftest.WindowedOptimum(s)
		if !Suits(s) || optimum == shop.Infeasible {
			continue
		}
		b := newTestBounder(t, s, 2*optimum+1)
		if _, err := b.Relax(b.space, 1<<24, 1<<26); err != nil || b.proof.Lower > optimum {
			t.Fatalf("seed %d: bound %d and error %v, with optimum %d", seed, b.proof.Lower, err, optimum)
		}
		cases++
		if b.proof.Lower >= optimum-optimum/100 {
			reached++
		}
	}
	if cases < 20 || 10*reached < 8*cases {
		t.Errorf("the bound is within 1%% of the optimum in only %d of %d cases", reached, cases)
	}
}

// Paths that remember every job are schedules, so the bound must be the optimum itself.
func TestFullMemoriesGiveTheOptimum(t *testing.T) {
	const n = mostNeighbours + 1
	for seed := range uint64(12) {
		s := shop.New(prooftest.Windowed(problems.KindTotalCost, seed, n))
		optimum := prooftest.WindowedOptimum(s)
		if !Suits(s) || s.Uses(shop.Downtime|shop.SetupAfterRelease) || optimum == shop.Infeasible {
			continue
		}
		b := newTestBounder(t, s, optimum+1)
		b.mostLabels = 1 << 22
		b.begin()
		r := rand.New(rand.NewPCG(seed, 0))
		for j := range n {
			b.network.neighbours[j] = slices.DeleteFunc(r.Perm(n), func(k int) bool { return k == j })
			b.ascent.Best[j] = float64(2 * (optimum + 1)) // No path gains by missing a job.
		}
		_, err := b.relaxation()
		rounding := n * b.space.Scale.Down(1)
		if b.space.Scale >= 0 {
			rounding = 0
		}
		if err != nil || b.proof.Lower > optimum || b.proof.Lower < optimum-rounding {
			t.Fatalf("seed %d: bound %d and error %v, with optimum %d", seed, b.proof.Lower, err, optimum)
		}
	}
}
