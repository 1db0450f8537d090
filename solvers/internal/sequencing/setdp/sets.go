// Package setdp is a dynamic program over sets of jobs. Read sets.go first.
package setdp

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	sequencing "github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// setSearch is a dynamic program over the sets of jobs that go first, for any shop
// of up to jobset.Size jobs. A layer holds the sets of one size, each with the labels
// that neither dominance nor a bound removes. A pass keeps only the most promising
// labels of each layer; the first that need drop none is a proof.
type setSearch struct {
	*proof.Proof
	*changes
	precedence *precedence
	// paths is nil until a pass without it has failed, and always in max-tardiness.
	paths *paths
	scale proof.Scale
	// deadlines is empty but in the wide passes over few jobs.
	deadlines deadlines
	// byClass and byDue order all jobs.
	byClass, byDue []int

	beam    beam
	layer   layer
	trail   [][]link
	cursors []cursor
	pieces  []label
	front   []label
}

// node is a set of jobs in a layer.
type node struct {
	// left holds the other jobs, and moves those that may come next.
	left, moves jobset.Set
	// weight is the most that each unit of delay can cost the jobs left, and priced
	// the sum of their multipliers.
	weight, priced int64
	// The node's labels are those of the layer from first up to last.
	first, last int32
}

// layer has its nodes in the order of their sets.
type layer struct {
	nodes  []node
	labels []label
}

// cursor walks a layer for one job. Its labels extend those of a node by the job,
// and leave the set left. Merging the cursors gives the next layer in order.
type cursor struct {
	job, next int
	left      jobset.Set
	labels    []label
}

func newSetSearch(s *proof.Proof) *setSearch {
	c := newChanges(s.Shop)
	search := &setSearch{Proof: s, changes: c, precedence: newPrecedence(s.Shop, c), scale: proof.ScaleFor(s.Upper, pathBits)}
	search.byDue = s.Shop.Sorted(func(a, b *sequencing.Job) int { return cmp.Compare(a.Due, b.Due) })
	search.byClass = slices.Clone(search.byDue)
	slices.SortStableFunc(search.byClass, func(i, j int) int { return c.class[i] - c.class[j] })
	return search
}

// FewJobs have few sets, whatever their numbers.
const FewJobs = 20

// Method is the general search.
var Method = proof.Method{
	Scope: sequencing.Scope{
		Objectives: []problems.Kind{problems.KindWeightedTardiness, problems.KindEarlinessTardiness, problems.KindCompletionTime, problems.KindTardyJobs, problems.KindMaxTardiness},
		Features:   sequencing.Releases | sequencing.Setups | sequencing.SetupMatrix | sequencing.Earliness | sequencing.ZeroTimes,
	},
	Suits: func(s *sequencing.Shop) bool { return len(s.Jobs) <= jobset.Size },
	Run:   search,
}

func search(s *proof.Proof) error {
	if _, err := s.Improver(); err != nil {
		return err
	}
	return newSetSearch(s).run()
}

// run makes ever wider passes, with ever finer paths, until memory allows no more.
func (s *setSearch) run() error {
	n := len(s.Shop.Jobs)
	// A label has a link in each layer, and may have a node. The layer that grows is
	// up to twice as wide as the last, and both have spare capacity.
	each := 8*n + 4*(48+56)
	if n <= FewJobs && s.Meter.Room() >= 1<<29 {
		each = 8*8 + 4*48 // Few layers are that wide, and they have few nodes.
	}
	widest := min(s.Meter.Room()*3/4/int64(each), math.MaxInt32/4)
	cells := 16 * n
	for width := int64(64); ; width, cells = 16*width, 4*cells {
		if n <= FewJobs && width > 1<<12 {
			if err := s.deadlines.update(s.Proof, s.changes); err != nil {
				return err
			}
			if width > 1<<16 {
				width = widest // A proof takes hardly longer than a failure at this width.
			}
		}
		if err := s.pass(int(min(width, widest))); err != nil || s.Proven() {
			return err
		}
		if width >= widest {
			return core.ErrMemory
		}
		if err := s.Improve(4 * n); err != nil || s.Proven() {
			return err
		}
		if s.Shop.Objective == problems.KindMaxTardiness || cells > 1024*n {
			continue
		}
		if s.paths == nil {
			s.paths = newPaths(s.Proof, s.changes)
			s.scale = s.paths.scale
		}
		if err := s.paths.refine(cells, 100+2*n); err != nil || s.Proven() {
			return err
		}
	}
}

func (s *setSearch) pass(width int) error {
	if width == 0 {
		return core.ErrMemory
	}
	s.beam, s.trail = newBeam(width), s.trail[:0]
	all := jobset.FirstOf(len(s.Shop.Jobs))
	root := s.newNode(all)
	root.moves, root.last = s.precedence.moves(all, 0, 0), 1
	s.layer = layer{[]node{root}, []label{{link: link{job: sequencing.First}}}}
	var spare layer
	for len(s.layer.labels) > 0 && !s.Proven() {
		links := make([]link, len(s.layer.labels))
		for k := range links {
			links[k] = s.layer.labels[k].link
		}
		s.trail = append(s.trail, links)
		next := layer{emptied(spare.nodes, len(s.layer.nodes), width), emptied(spare.labels, len(s.layer.labels), width)}
		if err := s.grow(&next); err != nil {
			return err
		}
		s.layer, spare = next, s.layer
		s.States += int64(len(next.labels))
		least := s.beam.dropped
		for k := range next.labels {
			least = min(least, next.labels[k].bound)
		}
		s.Raise(s.scale.Down(least))
	}
	if s.beam.dropped == math.MaxInt64 {
		s.Raise(s.Upper)
	}
	return nil
}

// emptied returns a list for the layer after one of some size. Copying as it grows
// would cost as much as the search.
func emptied[T any](list []T, size, width int) []T {
	if most := 2*width + jobset.Size; cap(list) < min(2*size, most) {
		return make([]T, 0, min(8*size, most))
	}
	return list[:0]
}

// grow fills the next layer.
func (s *setSearch) grow(next *layer) error {
	s.beam.open()
	s.cursors = slices.Grow(s.cursors[:0], len(s.byClass))[:len(s.byClass)]
	live := make([]*cursor, len(s.cursors))
	for k, j := range s.byClass {
		live[k] = &s.cursors[k]
		live[k].job, live[k].next = j, 0
		if err := s.advance(live[k]); err != nil {
			return err
		}
	}
	for {
		if live = slices.DeleteFunc(live, func(c *cursor) bool { return len(c.labels) == 0 }); len(live) == 0 {
			s.narrow(next)
			return nil
		}
		left := live[0].left
		for _, c := range live[1:] {
			if c.left.Less(left) {
				left = c.left
			}
		}
		s.pieces = s.pieces[:0]
		for _, c := range live {
			if c.left == left {
				s.pieces = append(s.pieces, c.labels...)
				if err := s.advance(c); err != nil {
					return err
				}
			}
		}
		if err := s.Spend(len(s.cursors) * (4 + len(s.pieces))); err != nil {
			return err
		}
		if s.settle(next, left); len(next.labels) >= 2*s.beam.width {
			s.narrow(next)
		}
	}
}

// advance moves a cursor to the next node from which its job leads anywhere.
func (s *setSearch) advance(c *cursor) error {
	job, steps := jobset.Only(c.job), 0
	for c.labels = c.labels[:0]; len(c.labels) == 0 && c.next < len(s.layer.nodes); c.next++ {
		if from := &s.layer.nodes[c.next]; from.moves.Meets(job) {
			c.left, steps = from.left.Without(job), steps+8*int(from.last-from.first)
			c.labels = s.extend(c.labels, from, c.job)
		}
	}
	return s.Spend(steps)
}

// narrow leaves a layer the labels that the beam has room for.
func (s *setSearch) narrow(l *layer) {
	if len(l.labels) <= s.beam.width {
		return
	}
	s.beam.choose(len(l.labels), func(k int) int64 { return l.labels[k].bound })
	nodes, labels := l.nodes[:0], l.labels[:0]
	for _, node := range l.nodes {
		first := int32(len(labels))
		for _, label := range l.labels[node.first:node.last] {
			if s.beam.keeps(label.bound) {
				labels = append(labels, label)
			}
		}
		if node.first, node.last = first, int32(len(labels)); node.last > first {
			nodes = append(nodes, node)
		}
	}
	l.nodes, l.labels = nodes, labels
}

// finish offers the order of a label of the next layer, followed by the jobs left.
func (s *setSearch) finish(last link) {
	order := make([]int, len(s.trail), len(s.Shop.Jobs))
	for place := range slices.Backward(order) {
		order[place], last = int(last.job), s.trail[place][last.parent]
	}
	s.OfferPrefix(order)
}
