package biasedtardiness

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/deepening"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

// label is the end of a sequence: tardy items that leave left to fill.
type label struct {
	left, cost int64
	// last indexes search.Choices, or is -1 without a tardy item.
	last int32
}

// anyItem stands for a straddling item that is not chosen yet.
const anyItem = -1

// search is the dynamic program of Exact and Approx. It keeps only labels that
// no other dominates and whose bound is below the cutoff.
type search struct {
	in      *problems.BiasedTardiness
	items   []item
	overrun int64
	bound   *relaxation
	meter   *core.Meter

	best     []int
	bestCost int64

	cutoff int64
	// bucket is the width of the cost intervals that keep one label each.
	bucket int64
	// beam, unless 0, is the most labels that a stage keeps.
	beam     int
	narrower deepening.Beam[label, float64]
	deepening.Lists[label]
	terms  []float64
	counts states.Counts
}

// Best implements deepening.Search.
func (s *search) Best() int64 { return s.bestCost }

// Work implements deepening.Search.
func (s *search) Work() int64 { return s.counts.States }

// Below implements deepening.Search. One sweep serves all straddling items at
// once, by letting them be used twice. That finds the best sequence, or rules it
// out, for all but those few whose best label does use them.
func (s *search) Below(cutoff, loss int64) error {
	s.cutoff, s.bucket = min(cutoff, s.bestCost), loss/int64(len(s.items))+1
	if err := s.sweep(anyItem); err != nil {
		return err
	}
	doubtful, err := s.straddle()
	if err != nil || s.beam > 0 {
		return err
	}
	tried := map[item]bool{}
	for _, e := range doubtful {
		twin := s.items[e.item]
		twin.index = 0
		if e.cost >= s.cutoff || tried[twin] {
			continue
		}
		tried[twin] = true
		if err := s.sweep(e.item); err != nil {
			return err
		}
		s.finish(e.item)
	}
	return nil
}

// ending is the best way found to end the last sweep's labels with an item.
type ending struct {
	item int
	last int32
	cost int64
}

// straddle ends the last sweep's labels with each item in turn. It returns the
// endings that beat the cutoff only by using an item twice, cheapest first.
func (s *search) straddle() ([]ending, error) {
	var endings []ending
	for k := range s.items {
		if !s.mayJumpQueue(k) {
			continue
		}
		if err := s.meter.Spend(len(s.List)); err != nil {
			return nil, err
		}
		if e := s.bestEnding(k); e.cost < s.cutoff {
			endings = append(endings, e)
		}
	}
	slices.SortStableFunc(endings, func(a, b ending) int { return cmp.Compare(a.cost, b.cost) })
	for i, e := range endings {
		if e.cost >= s.cutoff {
			return endings[:i], nil
		}
		if err := s.meter.Spend(len(s.items)); err != nil {
			return nil, err
		}
		if !s.uses(e.last, e.item) {
			s.offer(e)
		}
	}
	return endings, nil
}

// limit is the highest bound, as computed, that may hide a cost below the cutoff.
func (s *search) limit() float64 {
	return float64(s.cutoff-1)*(1+roundoff) + s.bound.margin
}

// mayJumpQueue reports whether item k is worth trying as the straddling item
// out of WLPT order. An item without weight loses nothing in its proper place.
func (s *search) mayJumpQueue(k int) bool {
	return s.items[k].weight > 0 && s.bound.rest(0, s.bound.overrun)+s.bound.reserved(k) <= s.limit()
}

func (s *search) bestEnding(k int) ending {
	it, best := s.items[k], ending{item: k, cost: never}
	for _, l := range s.List {
		if l.left > it.time {
			break
		}
		if cost := l.cost + it.penalty(l.left); cost < best.cost {
			best.last, best.cost = l.last, cost
		}
	}
	return best
}

// finish tries item k, which no label uses, as the straddling item.
func (s *search) finish(k int) {
	if e := s.bestEnding(k); e.cost < s.cutoff {
		s.offer(e)
	}
}

func (s *search) uses(last int32, k int) bool {
	for last >= 0 && int(s.Choices[last].Item) > k {
		last = s.Choices[last].Previous
	}
	return last >= 0 && int(s.Choices[last].Item) == k
}

func (s *search) offer(e ending) {
	tail := []int{s.items[e.item].index}
	for at := e.last; at >= 0; at = s.Choices[at].Previous {
		tail = append(tail, s.items[s.Choices[at].Item].index)
	}
	slices.Reverse(tail)
	s.accept(tail)
}

// accept keeps the sequence that ends with tail, last job first, if it is the best.
func (s *search) accept(tail []int) {
	order := endingWith(s.in, tail)
	if cost := totalPenalty(s.in, order); cost < s.bestCost {
		s.best, s.bestCost, s.cutoff = order, cost, min(s.cutoff, cost)
	}
}

// setTerms finds, for each stage, the least term of an item that may straddle.
func (s *search) setTerms(straddler int) {
	n := len(s.items)
	s.terms = slices.Grow(s.terms[:0], n+1)[:n+1]
	s.terms[n] = math.Inf(1)
	for k := n - 1; k >= 0; k-- {
		if s.terms[k] = s.terms[k+1]; straddler == anyItem || straddler == k {
			s.terms[k] = min(s.terms[k], s.bound.reserved(k))
		}
	}
	passed := math.Inf(1)
	for k := range n {
		if straddler == k || straddler == anyItem && s.mayJumpQueue(k) {
			passed = min(passed, s.bound.straddling(k))
		}
		s.terms[k+1] = min(s.terms[k+1], passed)
	}
}

// sweep decides the items in order, all but the straddler, and leaves the last
// labels in s.List by rising time left. With anyItem it also tries each item as
// the straddler in its WLPT place.
func (s *search) sweep(straddler int) error {
	s.setTerms(straddler)
	s.List, s.Choices = append(s.List[:0], label{left: s.overrun, last: -1}), s.Choices[:0]
	root := s.bound.rest(0, s.bound.overrun) + s.terms[0]
	for k := 0; k < len(s.items) && len(s.List) > 0; k++ {
		if k == straddler {
			continue
		}
		if err := s.meter.Spend(len(s.List)); err != nil {
			return err
		}
		if straddler == anyItem {
			s.finish(k)
		}
		if root+s.bound.reduced(k)*(1-roundoff) > s.limit() {
			continue // early in every sequence below the cutoff
		}
		if err := s.Reserve(s.meter, true, 0); err != nil {
			return err
		}
		s.branch(k)
		if s.beam > 0 {
			s.List = s.narrower.Narrow(s.List, s.beam, func(l label) float64 {
				return float64(l.cost) + s.bound.rest(k+1, float64(l.left))
			})
		}
		s.counts.Add(int64(len(s.List)))
	}
	return nil
}

// branch merges the labels with item k early and with it tardy.
func (s *search) branch(k int) {
	it, list, out := s.items[k], s.List, s.Next[:0]
	limit := s.limit() - s.terms[k+1] - s.bound.base[k+1]
	price, halfRate := s.bound.price[k+1], s.bound.rate[k+1]/2
	early, tardy := 0, 0
	for tardy < len(list) && list[tardy].left <= it.time {
		tardy++
	}
	for most := s.cutoff - 1; early < len(list); {
		l, chosen := list[early], false
		if tardy < len(list) {
			from := list[tardy]
			from.left, from.cost = from.left-it.time, from.cost+it.penalty(from.left)
			if chosen = from.left < l.left || from.left == l.left && from.cost < l.cost; chosen {
				l = from
			}
		}
		if chosen {
			tardy++
		} else {
			early++
		}
		if l.cost > most {
			continue
		}
		// Even a label that the bound drops still rules out those that it dominates.
		if most = l.cost - 1; s.bucket > 1 {
			most -= l.cost % s.bucket
		}
		if left := float64(l.left); float64(l.cost)+left*(price+halfRate*left) > limit {
			continue
		}
		if chosen {
			l.last = s.Choose(k, l.last)
		}
		out = append(out, l)
	}
	s.List, s.Next = out, list
}
