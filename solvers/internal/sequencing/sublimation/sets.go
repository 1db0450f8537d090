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
type sweep struct {
	*network
	words  int
	states []state
	// sets has words for each state.
	sets []uint64
	// table finds the last state of a set and class, by open addressing.
	table []int32
	keys  []uint64
	// dropped is set once a state is lost to the width.
	dropped bool
}

type state struct {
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
	p := &sweep{network: w, words: (w.n + 63) / 64, states: []state{{}}, table: make([]int32, 1024)}
	p.sets = make([]uint64, p.words)
	source := rand.NewPCG(1, 2)
	for range w.n {
		p.keys = append(p.keys, source.Uint64())
	}
	room -= int64(16 * p.words * len(w.nodes))
	if room < 0 {
		return nil, false, core.ErrMemory
	}
	after := w.coverageAfter()
	first := make([]int32, len(w.nodes)+1)
	first[1] = 1
	var offers []state
	for v := 1; v < len(w.nodes); v++ {
		at, job := &w.nodes[v], w.jobOf(v)
		cost, work := at.cost-multipliers[at.job], 8+6*len(w.before(v))
		offers = offers[:0]
		for _, u := range w.before(v) {
			most := limit - cost - w.behind[v].toward(w.nodes[u].job)
			for x := first[u]; x < first[u+1]; x++ {
				length := p.states[x].length
				if length > most && length < unreachable {
					break
				}
				if work += 8; length <= most && after.completes(v, p.set(x), p.set(x), job, w.n) {
					offers = append(offers, state{length: length + cost, parent: x, node: int32(v)})
				}
			}
		}
		slices.SortFunc(offers, func(a, b state) int { return cmp.Or(cmp.Compare(a.length, b.length), int(a.parent-b.parent)) })
		for _, offer := range offers {
			if len(p.states)-int(first[v]) == width {
				p.dropped = p.dropped || v < len(w.nodes)-1
				break
			}
			p.keep(offer, job)
		}
		first[v+1] = int32(len(p.states))
		work += 80 * len(offers)
		if err := meter.Spend(work); err != nil || int64(cap(p.states))*int64(48+8*p.words) > room {
			return nil, false, cmp.Or(err, core.ErrMemory)
		}
	}
	for x := first[len(w.nodes)-1]; x > 0 && int(x) < len(p.states); x = p.states[x].parent {
		if job := w.jobOf(int(p.states[x].node)); job != noJob {
			order = append(order, int(job))
		}
	}
	slices.Reverse(order)
	return order, !p.dropped, nil
}

// keep adds a state unless it is dominated. A tie counts only at the same node,
// since elsewhere the dominance rules may have taken the rival's way on.
func (p *sweep) keep(s state, job int32) {
	parent, x := &p.states[s.parent], int32(len(p.states))
	s.hash, s.class = parent.hash, parent.class|1
	p.sets = append(p.sets, p.set(s.parent)...)
	if job != noJob {
		s.hash, s.class = s.hash^p.keys[job], 0
		p.set(x)[job/64] |= 1 << (job % 64)
		if p.shop.HasSetups() {
			s.class = 2 * int32(p.shop.Jobs[job].Family)
		}
	}
	slot := p.find(&s, x)
	if *slot != 0 {
		rival := &p.states[*slot]
		if rival.length < s.length || rival.length == s.length && rival.node == s.node {
			p.sets = p.sets[:len(p.sets)-p.words]
			return
		}
		if rival.length > s.length && p.nodes[rival.node].end == p.nodes[s.node].end && int(s.node) < len(p.nodes)-1 {
			rival.length = unreachable
		}
	}
	*slot, p.states = x, append(p.states, s)
	if 2*len(p.states) > len(p.table) {
		old := p.table
		p.table = make([]int32, 2*len(old))
		for _, x := range old {
			if x != 0 {
				*p.find(&p.states[x], x) = x
			}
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
		if rival := &p.states[*slot]; rival.hash == s.hash && rival.class == s.class && slices.Equal(p.set(*slot), p.set(x)) {
			return slot
		}
	}
}
