// Package ruin is the local search for shops with constraints: it takes jobs out of an
// order and puts them back.
package ruin

import (
	"math/rand/v2"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// Search goes from order to order. All of them keep the precedences.
type Search struct {
	shop  *shop.Shop
	rand  *rand.Rand
	meter *core.Meter
	must  []bool
	order []int
	value value
}

// value ranks orders by how far they miss deadlines, and then by cost.
type value struct{ excess, cost int64 }

func (v value) worse(than value) bool {
	return v.excess > than.excess || v.excess == than.excess && v.cost > than.cost
}

// New starts from an order that keeps the precedences and has every job that must be done.
func New(s *shop.Shop, order []int, r *rand.Rand, meter *core.Meter) *Search {
	search := &Search{shop: s, rand: r, meter: meter, must: required(s), order: slices.Clone(order)}
	search.value = search.rate(order)
	return search
}

func (s *Search) rate(order []int) value {
	var excess int64
	prefix := shop.Empty
	for _, j := range order {
		prefix = s.shop.Append(prefix, j)
		excess = min(excess+max(prefix.End-s.shop.Deadline(j), 0), 1<<61)
	}
	return value{excess, s.shop.Cost(order)}
}

// Step makes a few moves, and returns the best order on the way, which may be infeasible.
func (s *Search) Step() ([]int, error) {
	best, least := s.order, s.value
	for range 32 {
		if err := s.meter.Spend(40 * (len(s.order) + 1)); err != nil {
			return best, err
		}
		next := s.neighbour()
		v := s.rate(next)
		if v.worse(s.value) && s.rand.IntN(64) > 0 {
			continue
		}
		s.order, s.value = next, v
		if least.worse(v) {
			best, least = next, v
		}
	}
	return best, nil
}

func (s *Search) neighbour() []int {
	next := slices.Clone(s.order)
	for range 1 + s.rand.IntN(3) {
		j := s.rand.IntN(len(s.must))
		next = slices.DeleteFunc(next, func(i int) bool { return i == j })
		if s.must[j] || s.rand.IntN(3) > 0 {
			next = slices.Insert(next, s.rand.IntN(len(next)+1), j)
		}
	}
	return withPrecedences(s.shop, next)
}

// Improve goes on from a feasible order if it is better than the present one.
func (s *Search) Improve(order []int) ([]int, error) {
	if v := s.rate(order); s.value.worse(v) {
		s.order, s.value = slices.Clone(order), v
	}
	return s.Step()
}
