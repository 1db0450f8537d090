package sublimation

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/local"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/prooftest"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// Beyond brute force, sublimation alone vouches for the optimum. Sweeps must find it from
// poor multipliers, with a cutoff just above it.
func TestSweepsAgreeWithSublimation(t *testing.T) {
	for recipe, count := range map[string]int{
		"weighted-tardiness n=16 range=10 setups=matrix":                          2,
		"weighted-tardiness n=14 range=10 setups=matrix release=0.5":              2,
		"earliness-tardiness n=12 range=8 setups=matrix families=4":               2,
		"tardy-jobs n=14 range=10 setups=single families=4":                       2,
		"weighted-tardiness n=70 range=5 release=0.2 tardiness=0.8 due_range=0.4": 1,
	} {
		for index := range count {
			in := prooftest.Generated(t, recipe, index)
			optimum := optimumBySublimation(t, in)
			sh, meter := shop.New(in), core.NewMeter(t.Context(), core.Options{})
			order := sh.Sorted(shop.ByDue)
			best := &meek{sh: sh, order: order, cost: optimum + 2}
			s := newSearch(sh, best, meter, func(int64) {})
			s.tuning = tuning{patience: s.n / 4, pruneShare: -1, sweepShare: 100}
			if _, err := s.solve(); err != nil || best.cost != optimum {
				t.Errorf("%s, number %d: cost %d (%v), but the optimum is %d", recipe, index, best.cost, err, optimum)
			}
		}
	}
}

func optimumBySublimation(t *testing.T, in *problems.Sequencing) int64 {
	t.Helper()
	sh, meter := shop.New(in), core.NewMeter(t.Context(), core.Options{})
	s := newSearch(sh, local.NewImprover(sh, 1, meter), meter, func(int64) {})
	s.sweepShare = -1
	if _, err := s.solve(); err != nil {
		t.Fatal(err)
	}
	return s.upper()
}

// With guessed multipliers and a poor cutoff, a sweep has large blocks and much to forget.
func TestThreadsChangeNothing(t *testing.T) {
	sh := shop.New(prooftest.Generated(t, "weighted-tardiness n=12 range=10 setups=matrix", 0))
	type outcome struct{ cost, states, work int64 }
	run := func(threads int) outcome {
		meter := core.NewMeter(t.Context(), core.Options{})
		order := sh.Sorted(shop.ByDue)
		s := newSearch(sh, &meek{sh, order, sh.Cost(order)}, meter, func(int64) {})
		s.threads = threads
		s.cutoff = s.upper()
		s.guessMultipliers()
		w, err := s.firstNetwork()
		if err != nil || s.settle(w) != nil {
			t.Fatal("no network: ", err)
		}
		r, err := w.newRegrets(s.multipliers, s.gap(), meter.Room(), meter)
		if err != nil {
			t.Fatal(err)
		}
		states, err := s.sweepBelow(s.cutoff, r, meter.Room())
		if !errors.Is(err, errProven) {
			t.Fatal(err)
		}
		return outcome{s.upper(), states, meter.Spent()}
	}
	one, three := run(1), run(3)
	if one != three || one.states < 50_000 {
		t.Errorf("%+v on one thread, and %+v on three", one, three)
	}
}

// hasChain tries every order of the jobs that are left. A job may follow a wait.
func (g *graph) hasChain(last uint, left, next uint64) bool {
	mayEnd := g.mayEnd>>last&1 == 1
	if left == 0 {
		return mayEnd
	}
	for j := range uint(mostNeighbours) {
		job := uint64(1) << j
		follows := g.after[last]&next&job != 0 || mayEnd && g.mayBegin&job != 0
		if left&job != 0 && follows && g.hasChain(j, left&^job, everyJob) {
			return true
		}
	}
	return false
}

func TestChainKeepsEveryOrder(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var impossible, caught int
	for range 5000 {
		jobs := r.Perm(mostNeighbours)[:2+r.IntN(7)]
		var g graph
		var left uint64
		for _, i := range jobs {
			left |= 1 << i
			g.mayEnd |= r.Uint64N(3) / 2 << i
			g.mayBegin |= r.Uint64N(8) / 7 << i
			for _, j := range jobs {
				if i != j && r.IntN(len(jobs)) < 3 {
					g.after[i] |= 1 << j
					g.before[j] |= 1 << i
				}
			}
		}
		last := uint(jobs[0])
		left &^= 1 << last
		next, _, ok := g.chain(1<<last, left)
		possible := g.hasChain(last, left, everyJob)
		if possible && !ok || ok && g.hasChain(last, left, ^next) && g.mayEnd>>last&1 == 0 {
			t.Fatalf("an order of %b after job %d is lost in %+v", left, last, g)
		}
		if !possible {
			impossible++
		}
		if !ok {
			caught++
		}
	}
	if 2*caught < impossible {
		t.Errorf("only %d of %d sets without an order are caught", caught, impossible)
	}
}
