package biasedtardiness

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/beam"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/labels"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

// label is the end of a sequence: tardy items that leave left to fill.
type label struct {
	left, cost int64
	// history lists the tardy items, by rising index.
	history labels.Ref
}

// anyItem stands for a straddling item that is not chosen yet.
const anyItem = -1

// search is the dynamic program of Exact and Approx. It keeps only labels that
// no other dominates and whose bound is below the cutoff.
type search struct {
	// opts gets each better sequence.
	opts    core.Options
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
	// beam is nil in an exact round.
	beam *beam.Beam[float64]
	labels.Layers[label]
	// terms holds the straddling item's term in the bound of each stage.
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
	s.cutoff = min(cutoff, s.bestCost)
	s.bucket = loss/int64(len(s.items)) + 1
	if err := s.sweep(anyItem); err != nil {
		return err
	}
	doubtful, err := s.straddle()
	if err != nil || s.beam != nil {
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
	item    int
	history labels.Ref
	cost    int64
}

// straddle ends the last sweep's labels with each item in turn. It returns the
// endings that beat the cutoff only by using an item twice, cheapest first.
func (s *search) straddle() ([]ending, error) {
	var endings []ending
	for k := range s.items {
		if !s.mayJumpQueue(k) {
			continue
		}
		if err := s.meter.Spend(4 * len(s.Current)); err != nil {
			return nil, err
		}
		e := s.bestEnding(k)
		if e.cost < s.cutoff {
			endings = append(endings, e)
		}
	}
	slices.SortStableFunc(endings, func(a, b ending) int { return cmp.Compare(a.cost, b.cost) })
	for i, e := range endings {
		if e.cost >= s.cutoff {
			return endings[:i], nil
		}
		if err := s.meter.Spend(4 * len(s.items)); err != nil {
			return nil, err
		}
		if !s.uses(e.history, e.item) {
			s.offer(e)
		}
	}
	return endings, nil
}

// limit is the highest bound, as computed, that may hide a cost below the cutoff.
func (s *search) limit() float64 {
	return float64(float64(s.cutoff-1)*(1+roundoff)) + s.bound.margin
}

// mayJumpQueue reports whether item k is worth trying as the straddling item
// out of WLPT order. An item without weight loses nothing in its proper place.
func (s *search) mayJumpQueue(k int) bool {
	if s.items[k].weight == 0 {
		return false
	}
	bound := s.bound.rest(0, s.bound.overrun) + s.bound.reserved(k)
	return bound <= s.limit()
}

// bestEnding finds the cheapest label that item k completes. Its cost is never if
// the item is too short for all.
func (s *search) bestEnding(k int) ending {
	it := s.items[k]
	best := ending{item: k, cost: never}
	for _, l := range s.Current {
		if l.left > it.time {
			break
		}
		cost := l.cost + it.penalty(l.left)
		if cost < best.cost {
			best = ending{k, l.history, cost}
		}
	}
	return best
}

// finish tries item k, which no label uses, as the straddling item.
func (s *search) finish(k int) {
	e := s.bestEnding(k)
	if e.cost < s.cutoff {
		s.offer(e)
	}
}

// uses reports whether item k is tardy in a history.
func (s *search) uses(history labels.Ref, k int) bool {
	for history != labels.Root {
		last, before := s.History.Last(history)
		if last <= k {
			return last == k
		}
		history = before
	}
	return false
}

// offer tries the sequence of an ending.
func (s *search) offer(e ending) {
	var tail []int
	for _, k := range s.History.Path(e.history) {
		tail = append(tail, s.items[k].index)
	}
	s.accept(append(tail, s.items[e.item].index))
}

// accept keeps the sequence that ends with tail, last job first, if it is the best.
func (s *search) accept(tail []int) {
	order := endingWith(s.in, tail)
	cost := totalPenalty(s.in, order)
	if cost < s.bestCost {
		s.best, s.bestCost = order, cost
		s.opts.HandOrder(cost, order)
		s.cutoff = min(s.cutoff, cost)
	}
}

// setTerms finds, for each stage, the least term of an item that may straddle.
func (s *search) setTerms(straddler int) {
	n := len(s.items)
	s.terms = slices.Grow(s.terms[:0], n+1)[:n+1]
	// An item that is still to be decided is counted in the bound already.
	s.terms[n] = math.Inf(1)
	for k := n - 1; k >= 0; k-- {
		s.terms[k] = s.terms[k+1]
		if straddler == anyItem || straddler == k {
			s.terms[k] = min(s.terms[k], s.bound.reserved(k))
		}
	}
	// One that has been passed can straddle only out of order.
	passed := math.Inf(1)
	for k := range n {
		if straddler == k || straddler == anyItem && s.mayJumpQueue(k) {
			passed = min(passed, s.bound.straddling(k))
		}
		s.terms[k+1] = min(s.terms[k+1], passed)
	}
}

// sweep decides the items in order, all but the straddler, and leaves the last
// labels in s.Current by rising time left. With anyItem it also tries each item as
// the straddler in its WLPT place.
func (s *search) sweep(straddler int) error {
	s.setTerms(straddler)
	s.Reset()
	s.Current = append(s.Current, label{left: s.overrun})
	root := s.bound.rest(0, s.bound.overrun) + s.terms[0]
	for k := 0; k < len(s.items) && len(s.Current) > 0; k++ {
		if k == straddler {
			continue
		}
		if err := s.meter.Spend(4 * len(s.Current)); err != nil {
			return err
		}
		if straddler == anyItem {
			s.finish(k)
		}
		if root+float64(s.bound.reduced(k)*(1-roundoff)) > s.limit() {
			continue // early in every sequence below the cutoff
		}
		next, err := s.Next(s.meter, 0)
		if err != nil {
			return err
		}
		next = s.branch(next, k)
		if s.beam != nil {
			next = beam.Narrow(s.beam, next, func(l *label) float64 {
				return float64(l.cost) + s.bound.rest(k+1, float64(l.left))
			})
		}
		s.Advance(next)
		s.counts.Add(int64(len(next)))
	}
	return nil
}

// branch appends to out the labels with item k early and with it tardy, merged by
// rising time left, but for those that are dominated or cannot get below the cutoff.
func (s *search) branch(out []label, k int) []label {
	it := s.items[k]
	list := s.Current
	// The bound is that of relaxation.rest, with its constants moved into the limit.
	limit := s.limit() - s.terms[k+1] - s.bound.base[k+1]
	multiplier := s.bound.multiplier[k+1]
	halfRate := s.bound.rate[k+1] / 2
	// Where the item would fill the time left it straddles, and finish has tried that.
	tardy := 0
	for tardy < len(list) && list[tardy].left <= it.time {
		tardy++
	}
	// A label dearer than most is dominated by one before it, or beyond the cutoff.
	most := s.cutoff - 1
	for early := 0; early < len(list); {
		l := list[early]
		takesItem := false
		if tardy < len(list) {
			rival := list[tardy]
			rival.cost += it.penalty(rival.left)
			rival.left -= it.time
			takesItem = rival.left < l.left || rival.left == l.left && rival.cost < l.cost
			if takesItem {
				l = rival
			}
		}
		if takesItem {
			tardy++
		} else {
			early++
		}

		if l.cost > most {
			continue
		}
		// Even a label that the bound drops still rules out those that it dominates.
		most = l.cost - 1
		if s.bucket > 1 {
			most -= l.cost % s.bucket
		}

		left := float64(l.left)
		bound := float64(l.cost) + float64(left*(multiplier+float64(halfRate*left)))
		if bound > limit {
			continue
		}

		if takesItem {
			l.history = s.History.Add(l.history, k)
		}
		out = append(out, l)
	}
	return out
}
