package ruin

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

// eachSearch starts a search on random shops of every objective.
func eachSearch(t *testing.T, seeds uint64, jobs int, visit func(s *Search, seed uint64)) {
	for _, kind := range solvertest.ShopKinds {
		for seed := range seeds {
			s := shop.New(solvertest.RandomShop(kind, seed, jobs))
			visit(New(s, rand.New(rand.NewPCG(seed, 0)), core.NewMeter(t.Context(), core.Options{})), seed)
		}
	}
}

func wholeAnnealer(s *Search) *annealer {
	p := wholePart(s.shop, s.best.order)
	return newAnnealer(newModel(s.shop, p), p.done, s.rand, nil)
}

// isSound reports whether an order has every job that it must, once, and keeps the precedences.
func isSound(s *shop.Shop, order []int) bool {
	return s.IsComplete(order) && slices.Equal(withPrecedences(s, order), order)
}

// isSmall reports whether floats hold the shop's costs exactly.
func isSmall(s *shop.Shop) bool {
	for j := range s.Jobs {
		job := &s.Jobs[j]
		if max(job.Weight, job.Earliness, job.Holding, job.LateCost, s.Horizon, -job.Due, job.Due) > 1<<20 {
			return false
		}
	}
	return true
}

func TestLinesAreTimedAndPricedAsTheShopDoes(t *testing.T) {
	feasible := map[bool]int{}
	eachSearch(t, 40, 16, func(s *Search, seed uint64) {
		a := wholeAnnealer(s)
		for range 30 {
			a.iterate()
			l := a.current
			order := l.wholeOrder()
			if !isSound(s.shop, order) {
				t.Fatalf("%s, seed %d: %v lacks a job or breaks a precedence", s.shop.Objective, seed, order)
			}
			if !isSmall(s.shop) || l.hasDowntime && s.shop.Uses(shop.ZeroTimes) {
				continue
			}
			want := s.shop.Cost(order)
			feasible[l.warp == 0]++
			got := int64(l.cost)
			switch {
			case l.warp > 0 && l.defers:
				continue // the warp may be at a due date
			case l.warp > 0:
				got = shop.Infeasible
			case s.shop.Objective == problems.KindMakespan:
				got = l.clock(l.slots[len(l.slots)-1].end)
				if !l.timed {
					continue
				}
			case s.shop.IsBottleneck() || l.defers:
				got = l.peak
			}
			mayBeHigher := l.warp == 0 && (l.defers || s.shop.HasEarliness())
			if got < want || got > want && !mayBeHigher {
				t.Fatalf("%s, seed %d: the line of %v costs %d, and in the shop %d", s.shop.Objective, seed, order, got, want)
			}
		}
	})
	if min(feasible[true], feasible[false]) < 100 {
		t.Errorf("too few cases: %v", feasible)
	}
}

func TestADelayIsPricedAsTimingAnewDoes(t *testing.T) {
	eachSearch(t, 40, 10, func(s *Search, seed uint64) {
		a := wholeAnnealer(s)
		if !isSmall(s.shop) || !a.timed {
			return
		}
		value := func(start int64) float64 {
			l := a.trial
			l.slots[0].end = start
			l.refreshAll()
			l.total()
			return l.cost + float64(3*l.warp)
		}
		l := a.trial
		l.arrange(a.best)
		l.warpPrice = 3
		for range 10 {
			from, to := s.rand.Int64N(40), s.rand.Int64N(40)
			before := value(from)
			walked, estimated := l.walk(0, to, math.Inf(1)), l.estimate(&l.slots[0], to)
			if want := value(to) - before; walked != want || estimated != want && !l.needsWalk() {
				t.Fatalf("%s, seed %d: walked %v and estimated %v, want %v", s.shop.Objective, seed, walked, estimated, want)
			}
		}
	})
}

func TestWindowsKeepTheOrderSoundAndImproveIt(t *testing.T) {
	improved := map[problems.Kind]bool{}
	eachSearch(t, 4, 3*windowJobs, func(s *Search, seed uint64) {
		start := s.best
		for range 3 {
			if err := s.annealWindow(); err != nil {
				t.Fatal(err)
			}
			cost := s.shop.Cost(s.best.order)
			if !isSound(s.shop, s.best.order) || cost > s.best.cost || start.isBelow(s.best) {
				t.Fatalf("%s, seed %d: from %+v to %+v, which costs %d", s.shop.Objective, seed, start, s.best, cost)
			}
		}
		if s.best.isBelow(start) {
			improved[s.shop.Objective] = true
		}
	})
	if len(improved) < len(solvertest.ShopKinds) {
		t.Errorf("windows improved only %v", improved)
	}
}
