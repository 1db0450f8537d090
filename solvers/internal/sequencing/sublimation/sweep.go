package sublimation

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// sweep follows the paths of a network that have no job twice. Its states know
// their whole set of jobs, so one falls to any other that does the same jobs as
// early for less. With a width it is a beam search, and without a proof.
//
// It needs no label store, since later nodes read the states of earlier ones, which
// therefore all stay. Nor does it select as package beam does: a node's states must
// be sorted anyway, so that an arc can stop at the first that is too long.
type sweep struct {
	*network
	words  int
	states []state
	// sets has words for each state.
	sets []uint64
	// table finds the last state of a set and class, by open addressing.
	table []int32
	// keys has a random number for each job. A set's hash is their exclusive or.
	keys []uint64
	// dropped is set once a state is lost to the width.
	dropped bool
}

type state struct {
	// length is unreachable once a later state has dominated this one.
	length int64
	hash   uint64
	parent int32
	node   int32
	// class is what else two states must share: the last job's family where there
	// are setups, doubled, and 1 more after a wait.
	class int32
}

func (p *sweep) set(x int32) []uint64 { return p.sets[int(x)*p.words:][:p.words] }

// sweep keeps the width shortest states at each node, and needs behind. It returns
// the best order within the limit that it found, or nil, and whether no other is better.
func (w *network) sweep(width int, multipliers []int64, limit, room int64, meter *core.Meter) (order []int, proven bool, err error) {
	room -= int64(16 * w.setWords() * len(w.nodes))
	if room < 0 {
		return nil, false, core.ErrMemory
	}
	p := newSweep(w)
	after := w.coverageAfter()
	// The states of node v are first[v] to first[v+1], the shortest first.
	first := make([]int32, len(w.nodes)+1)
	first[1] = 1
	var offers []state
	for v := 1; v < len(w.nodes); v++ {
		job := w.jobOf(v)
		length := w.nodes[v].length(multipliers)
		work := 8 + 6*len(w.before(v))
		offers = offers[:0]
		for _, u := range w.before(v) {
			mostAhead := limit - length - w.behind[v].toward(w.nodes[u].job)
			for x := first[u]; x < first[u+1]; x++ {
				ahead := p.states[x].length
				if ahead > mostAhead && ahead < unreachable {
					break
				}
				work += 8
				if ahead <= mostAhead && after.completes(v, p.set(x), p.set(x), job, w.n) {
					offers = append(offers, state{length: ahead + length, parent: x, node: int32(v)})
				}
			}
		}
		p.keepShortest(offers, v, width)
		first[v+1] = int32(len(p.states))
		if err := meter.Spend(7*work + 560*len(offers)); err != nil {
			return nil, false, err
		}
		if int64(cap(p.states))*int64(48+8*p.words) > room {
			return nil, false, core.ErrMemory
		}
	}
	if best := first[w.sink()]; int(best) < len(p.states) {
		order = p.order(best)
	}
	return order, !p.dropped, nil
}

// newSweep has the empty set at the source.
func newSweep(w *network) *sweep {
	p := &sweep{
		network: w,
		words:   w.setWords(),
		states:  []state{{}},
		sets:    make([]uint64, w.setWords()),
		table:   make([]int32, 1024),
	}
	source := rand.NewPCG(1, 2)
	for range w.n {
		p.keys = append(p.keys, source.Uint64())
	}
	return p
}

// order returns the jobs on the way to a state.
func (p *sweep) order(x int32) []int {
	var order []int
	for ; x > 0; x = p.states[x].parent {
		if job := p.jobOf(int(p.states[x].node)); job != noJob {
			order = append(order, int(job))
		}
	}
	slices.Reverse(order)
	return order
}

// keepShortest gives node v at most width of the states offered to it.
func (p *sweep) keepShortest(offers []state, v, width int) {
	slices.SortFunc(offers, func(a, b state) int {
		return cmp.Or(cmp.Compare(a.length, b.length), int(a.parent-b.parent))
	})
	earlier := len(p.states)
	for _, offer := range offers {
		if len(p.states)-earlier == width {
			// At the sink only the shortest matters.
			p.dropped = p.dropped || v != p.sink()
			return
		}
		p.keep(offer, p.jobOf(v))
	}
}

// keep adds a state unless it is dominated. Nodes come in order of time, so a rival
// ends no later. A tie counts only at the same node, since elsewhere the dominance
// rules may have taken the rival's way on.
func (p *sweep) keep(s state, job int32) {
	x := int32(len(p.states))
	parent := &p.states[s.parent]
	p.sets = append(p.sets, p.set(s.parent)...)
	if job == noJob {
		s.hash = parent.hash
		s.class = parent.class | 1
	} else {
		p.set(x)[job/64] |= 1 << (job % 64)
		s.hash = parent.hash ^ p.keys[job]
		if p.shop.HasSetups() {
			s.class = 2 * int32(p.shop.Jobs[job].Family)
		}
	}
	slot := p.find(&s, x)
	if *slot != 0 {
		rival := &p.states[*slot]
		tied := rival.length == s.length && rival.node == s.node
		if rival.length < s.length || tied {
			p.sets = p.sets[:len(p.sets)-p.words]
			return
		}
		endTogether := p.nodes[rival.node].end == p.nodes[s.node].end
		if rival.length > s.length && endTogether && int(s.node) != p.sink() {
			rival.length = unreachable
		}
	}
	*slot = x
	p.states = append(p.states, s)
	if 2*len(p.states) > len(p.table) {
		p.growTable()
	}
}

func (p *sweep) growTable() {
	old := p.table
	p.table = make([]int32, 2*len(old))
	for _, x := range old {
		if x != 0 {
			*p.find(&p.states[x], x) = x
		}
	}
}

// find returns the slot of the states like s, whose set is that of index x.
func (p *sweep) find(s *state, x int32) *int32 {
	for at := s.hash + uint64(s.class)*0x9E3779B97F4A7C15; ; at++ {
		slot := &p.table[at&uint64(len(p.table)-1)]
		if *slot == 0 {
			return slot
		}
		rival := &p.states[*slot]
		if rival.hash == s.hash && rival.class == s.class && slices.Equal(p.set(*slot), p.set(x)) {
			return slot
		}
	}
}
