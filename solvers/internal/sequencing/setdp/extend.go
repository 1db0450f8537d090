package setdp

import (
	"math"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
	sequencing "github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// classAfter is the class of a label's last job.
func (s *setSearch) classAfter(l *label) int {
	if l.job == sequencing.First {
		return 0
	}
	return s.class[l.job]
}

// extend appends to an empty list the labels that job j makes of a node's.
func (s *setSearch) extend(out []label, from *node, j int) []label {
	job, priced := &s.Shop.Jobs[j], from.priced
	if s.paths != nil {
		priced -= s.paths.multipliers.Values[j]
	}
	for k := from.first; k < from.last; k++ {
		old := &s.layer.labels[k]
		ready := old.time + s.setup[s.classAfter(old)][j]
		l := label{time: max(ready, job.Release) + job.Time, bound: old.bound, link: link{k, int32(j)}}
		if s.Shop.HasEarliness() {
			out = s.extendWithIdleTime(out, old, l, ready+job.Time, priced)
			continue
		}
		switch penalty := s.Shop.Penalty(j, l.time); {
		case s.Shop.Objective == problems.KindMaxTardiness:
			l.cost = max(old.cost, penalty)
		case s.Shop.Objective == problems.KindTardyJobs && l.time > job.Due && s.shortcut[j] <= job.Time:
			continue // It may as well go last.
		default:
			l.cost = old.cost + penalty
		}
		out = s.insert(out, &l, from.weight)
	}
	if s.Shop.HasEarliness() {
		return out
	}
	kept := out[:0]
	for k := range out {
		if s.promising(&out[k], priced) {
			kept = append(kept, out[k])
		}
	}
	return kept
}

// extendWithIdleTime adds the job's cost to the old label's, which stays level
// after its span, and keeps the pieces that fall. The job would end at unhindered
// but for its release date.
func (s *setSearch) extendWithIdleTime(out []label, old *label, l label, unhindered, priced int64) []label {
	job, level := &s.Shop.Jobs[l.job], unhindered+old.span
	for first := true; ; first = false {
		until := int64(math.MaxInt64)
		if l.gain = job.Earliness; l.time < job.Due {
			until = job.Due
		} else {
			l.gain = -job.Weight
		}
		if l.time < level {
			l.gain, until = l.gain+old.gain, min(until, level)
		}
		if l.gain <= 0 {
			if !first {
				return out
			}
			l.gain, until = 0, l.time
		}
		l.cost = old.at(old.time+min(l.time, level)-unhindered) + s.Shop.Penalty(int(l.job), l.time)
		l.span = until - l.time
		if piece := l; s.trim(&piece, priced) {
			out = append(out, piece)
		}
		if l.gain == 0 {
			return out
		}
		l.time = until
	}
}

// pathBound is the scaled bound of an order whose last job ends at a time for a
// cost, or never if that cannot beat the incumbent.
func (s *setSearch) pathBound(job int32, time, cost, priced int64) int64 {
	if cost >= s.Upper {
		return never
	}
	bound := s.scale.Up(cost)
	if s.paths != nil {
		if bound += max(priced+s.paths.rest(int(job), time), 0); s.scale.Down(bound) >= s.Upper {
			return never
		}
	}
	return bound
}

// promising bounds a label with no span, and reports whether to keep it.
func (s *setSearch) promising(l *label, priced int64) bool {
	l.bound = s.pathBound(l.job, l.time, l.cost, priced)
	return l.bound < never && s.beam.keeps(l.bound)
}

// trim is promising for any label. It bounds the span in parts, and cuts off those
// at its ends that cannot beat the incumbent.
func (s *setSearch) trim(l *label, priced int64) bool {
	if l.bound = s.pathBound(l.job, l.time, l.least(), priced); l.bound == never {
		return false
	}
	if s.paths != nil && l.span > s.paths.width {
		const parts = 16
		step, first, last := max(l.span/parts+1, s.paths.width), int64(-1), int64(0)
		l.bound = never
		for from := l.time; from <= l.end(); from += step {
			to := min(from+step-1, l.end())
			if bound := s.pathBound(l.job, from, l.at(to), priced); bound < never {
				if l.bound, last = min(l.bound, bound), to; first < 0 {
					first = from
				}
			}
		}
		if first < 0 {
			return false
		}
		l.cut(first, last)
	}
	return s.beam.keeps(l.bound)
}

func (s *setSearch) newNode(left jobset.Set) node {
	n := node{left: left}
	for j := range left.Members() {
		if n.weight = core.AddSat(n.weight, s.Shop.Jobs[j].Weight); s.paths != nil {
			n.priced += s.paths.multipliers.Values[j]
		}
	}
	return n
}

// settle makes a node of the pieces, which come by class, and adds it to a layer.
func (s *setSearch) settle(next *layer, left jobset.Set) {
	n := s.newNode(left)
	counted := s.Shop.Objective == problems.KindTardyJobs
	if counted || left == (jobset.Set{}) {
		for k := range s.pieces {
			if l := &s.pieces[k]; l.least()+n.weight < s.Upper {
				s.finish(l.link)
			}
		}
	}
	if counted || s.Shop.Objective == problems.KindMaxTardiness {
		n.weight = math.MaxInt64
	}
	n.first = int32(len(next.labels))
	soonest, latest := int64(math.MaxInt64), int64(0)
	for _, l := range s.undominated(n.weight) {
		if s.bounded(&l, left) {
			next.labels, soonest, latest = append(next.labels, l), min(soonest, l.time), max(latest, l.time)
		}
	}
	if n.last = int32(len(next.labels)); n.last > n.first {
		n.moves = s.precedence.moves(left, soonest, latest)
		next.nodes = append(next.nodes, n)
	}
}

// undominated compares the pieces with each other. With earliness, it compares those
// of different classes only with the cheapest.
func (s *setSearch) undominated(weight int64) []label {
	if len(s.pieces) == 1 {
		return s.pieces
	}
	s.front = s.front[:0]
	if !s.Shop.HasEarliness() {
		for k := range s.pieces {
			s.front = s.insert(s.front, &s.pieces[k], weight)
		}
		return s.front
	}
	champion := s.pieces[0]
	for k := range s.pieces {
		if l := &s.pieces[k]; l.least() < champion.least() || l.least() == champion.least() && l.end() < champion.end() {
			champion = *l
		}
	}
	champion.cut(champion.end(), champion.end())
	own := s.class[champion.job]
	for rest := s.pieces; len(rest) > 0; {
		class, size, kept := s.class[rest[0].job], 0, 0
		for ; size < len(rest) && s.class[rest[size].job] == class; size++ {
			l := &rest[size]
			if class == own || !champion.covers(&label{time: l.time, cost: l.least()}, s.lag[own][class], weight) {
				rest[kept] = *l
				kept++
			}
		}
		s.front, rest = envelope(s.front, rest[:kept]), rest[size:]
	}
	return s.front
}

// insert adds a label with no span to those of one set that none covers.
func (s *setSearch) insert(front []label, l *label, weight int64) []label {
	own := s.class[l.job]
	for k := range front {
		if other := &front[k]; other.cost <= l.cost && other.covers(l, s.lag[s.class[other.job]][own], weight) {
			return front
		}
	}
	kept := 0
	for k := range front {
		if other := &front[k]; l.cost > other.cost || !l.covers(other, s.lag[own][s.class[other.job]], weight) {
			front[kept] = *other
			kept++
		}
	}
	return append(front[:kept], *l)
}

// bounded applies the deadlines and the bound in which each job left ends as soon
// as it can, and reports whether to keep the label.
func (s *setSearch) bounded(l *label, left jobset.Set) bool {
	if s.deadlines.latest != nil {
		slack := s.deadlines.slack(left, s.class[l.job], l.time)
		if slack < 0 {
			return false
		}
		if s.Shop.Objective == problems.KindMaxTardiness {
			l.cost = max(l.cost, s.deadlines.upper-1-slack)
		}
	}
	bound := l.least()
	if s.Shop.Objective == problems.KindMaxTardiness {
		// Costs below a bound are all alike, so that more labels cover each other.
		l.cost = max(l.cost, s.Lower, s.jackson(l, left))
		bound = l.cost
	} else {
		for j := range left.Members() {
			job := &s.Shop.Jobs[j]
			bound += s.Shop.LeastPenaltyFrom(j, max(l.time+s.least[j], job.Release)+job.Time)
		}
	}
	if bound >= s.Upper {
		return false
	}
	l.bound = max(l.bound, s.scale.Up(bound))
	return s.beam.keeps(l.bound)
}

// jackson bounds the largest tardiness of the jobs left by running them by due
// date, with one change to each other class.
func (s *setSearch) jackson(l *label, left jobset.Set) (bound int64) {
	now, seen := l.time, jobset.Only(s.class[l.job]-1)
	for _, j := range s.byDue {
		if !left.Has(j) {
			continue
		}
		job := &s.Shop.Jobs[j]
		if class := s.class[j]; class == 0 || !seen.Has(class-1) {
			now, seen = now+s.entry[j], seen.With(class-1)
		}
		now += job.Time
		bound = max(bound, max(now, job.Release+job.Time)-job.Due)
	}
	return bound
}
