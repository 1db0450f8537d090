package sublimation

import (
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// sweep follows the paths of a network that have no job twice and stay within a limit.
// Its states know their whole set of jobs, so regrets bound them, and one falls to any
// other that does the same jobs as early for less.
//
// Arcs are short, so only the states of the last few nodes are live. Of the others it
// keeps the trail of those that lead to a live one. gather.go finds a node's states.
type sweep struct {
	*regrets
	words       int
	multipliers []int64
	limit       int64

	// trail has an entry for each state. Those from live on also have one in states,
	// and words in sets.
	trail  []step
	live   int32
	states []state
	sets   []uint64
	// The states of node v are first[v] to first[v+1], and least[v] is their least length.
	first []int32
	least []int64
	// class is what else rivals share: the last job's family where there are setups.
	// The sink has a class of its own.
	class []int32
	// rivals knows a state by its place in the trail plus the number dropped from it.
	rivals  rivals
	dropped int64

	// moved is scratch space for forget.
	moved []int32

	gatherers []*gatherer
	block     [blockNodes]gathered
	// work is that of the present block.
	work int
}

// mostStates ends a sweep that its memory does not, as if it did.
const mostStates = 1 << 28

type step struct{ parent, node int32 }

type state struct {
	// length is unreachable once a later state has dominated this one.
	length int64
	// barred has jobs of the first word that cannot come right after it.
	barred uint64
}

// run returns the best order within the limit, or nil if there is none.
func (p *sweep) run(room int64, meter *core.Meter) (order []int, states int64, err error) {
	oldest := p.oldestTails()
	for first := 1; first < len(p.nodes); {
		end := p.blockEnd(first)
		// A block takes about as much work as the last.
		threads := core.Threads(len(p.gatherers)).For(int64(p.work))
		p.work = 0
		offers := p.gatherBlock(first, end, threads)
		if len(p.states)+offers > cap(p.states) {
			p.forget(int(oldest[first]), first)
			if err := p.makeRoom(offers, room); err != nil {
				return nil, states, err
			}
		}
		for v := first; v < end; v++ {
			p.extend(v, p.block[v-first].offers())
		}
		states += int64(p.first[end] - p.first[first])
		if err := meter.Spend(p.work); err != nil {
			return nil, states, err
		}
		first = end
	}
	return p.bestOrder(), states, nil
}

// newSweep has the empty set at the source.
func newSweep(r *regrets, multipliers []int64, limit int64, threads int) *sweep {
	words := r.setWords()
	p := &sweep{
		regrets:     r,
		words:       words,
		multipliers: multipliers,
		limit:       limit,
		trail:       make([]step, 1),
		states:      make([]state, 1),
		sets:        make([]uint64, words),
		first:       make([]int32, len(r.nodes)+1),
		least:       make([]int64, len(r.nodes)),
		class:       make([]int32, len(r.nodes)),
		rivals:      rivals{buckets: make([]bucket, 1)},
	}
	for range min(max(threads, 1), blockNodes) {
		p.gatherers = append(p.gatherers, &gatherer{sweep: p, rows: make([]demand, (topLevel+1)*words)})
	}
	p.first[1] = 1
	p.class[r.sink()] = int32(r.shop.Families)
	if !r.shop.HasSetups() {
		return p
	}
	p.class[0] = noJob
	for v := 1; v < r.sink(); v++ {
		if job := r.jobOf(v); job != noJob {
			p.class[v] = int32(r.shop.Jobs[job].Family)
		} else {
			p.class[v] = p.class[r.before(v)[0]]
		}
	}
	return p
}

// oldestTails returns for each node the first one that it, or a later one, has an arc from.
func (w *network) oldestTails() []int32 {
	oldest := make([]int32, len(w.nodes))
	tail := int32(w.sink())
	for v := w.sink(); v > 0; v-- {
		for _, u := range w.before(v) {
			tail = min(tail, u)
		}
		oldest[v] = min(tail, int32(v))
	}
	return oldest
}

func (p *sweep) set(x int32) []uint64 { return p.sets[int(x-p.live)*p.words:][:p.words] }

// extend makes states of the offers to node v.
func (p *sweep) extend(v int, offers []offer) {
	job := p.jobOf(v)
	p.least[v] = unreachable
	for batch := range slices.Chunk(offers, 256) {
		p.rivals.fetch(batch)
		for _, o := range batch {
			p.keep(o, int32(v), job)
		}
	}
	p.first[v+1] = int32(len(p.trail))
	p.work += 130 * len(offers)
}

// keep adds a state to node v unless it is dominated.
func (p *sweep) keep(o offer, v, job int32) {
	x := int32(len(p.trail))
	p.sets = append(p.sets, p.set(o.parent)...)
	if job != noJob {
		p.set(x)[job/64] |= 1 << (job % 64)
	}
	entry := p.rivals.place(o.hash)
	if y := int64(entry.serial) - p.dropped; y >= int64(p.live) && y > 0 && p.losesTo(int32(y), x, v, o.length) {
		p.sets = p.sets[:len(p.sets)-p.words]
		return
	}
	entry.serial = uint32(int64(x) + p.dropped)
	p.trail = append(p.trail, step{o.parent, v})
	p.states = append(p.states, o.state)
	p.least[v] = min(p.least[v], o.length)
}

// losesTo reports whether a new state x of node v is dominated by a rival, and marks the
// rival if that is. Nodes come in order of time, so the rival ends no later. It wins a tie
// at the same node, where either goes on as well as the other, and if its whole schedule
// would end earlier, as in the canonical order.
func (p *sweep) losesTo(rival, x, v int32, length int64) bool {
	p.work += 80
	u := p.trail[rival].node
	if p.class[u] != p.class[v] || !slices.Equal(p.set(rival), p.set(x)) {
		return false
	}
	rivalLength := &p.states[rival-p.live].length
	endTogether := p.nodes[u].end == p.nodes[v].end
	if *rivalLength == length {
		return u == v || !endTogether && !p.waits
	}
	if *rivalLength > length && endTogether {
		*rivalLength = unreachable
		return false
	}
	return *rivalLength < length
}

// forget drops the states before node oldest, but for their trail, when node v is next.
func (p *sweep) forget(oldest, v int) {
	live := p.first[oldest]
	p.states = slices.Delete(p.states, 0, int(live-p.live))
	p.sets = slices.Delete(p.sets, 0, int(live-p.live)*p.words)

	// moved first marks the old states to keep, and then has their new places.
	moved := slices.Grow(p.moved[:0], int(live))[:live]
	p.moved = moved
	clear(moved)
	for x := len(p.trail) - 1; x > 0; x-- {
		parent := p.trail[x].parent
		if parent < live && (x >= int(live) || moved[x] != 0) {
			moved[parent] = 1
		}
	}
	var kept int32
	for x := range live {
		if x == 0 || moved[x] != 0 {
			moved[x] = kept
			p.trail[kept] = step{moved[p.trail[x].parent], p.trail[x].node}
			kept++
		}
	}
	dropped := live - kept
	for x, s := range p.trail[live:] {
		if s.parent < live {
			s.parent = moved[s.parent]
		} else {
			s.parent -= dropped
		}
		p.trail[int(kept)+x] = s
	}
	p.work += 10 * len(p.trail)
	p.trail = p.trail[:len(p.trail)-int(dropped)]
	p.live = kept
	p.dropped += int64(dropped)
	for _, g := range p.gatherers {
		for i := range g.offers {
			g.offers[i].parent -= dropped
		}
	}
	for u := oldest; u <= v; u++ {
		p.first[u] -= dropped
	}
}

// makeRoom provides for so many more states, and for enough others that forget is rare.
func (p *sweep) makeRoom(more int, room int64) error {
	states := cap(p.states)
	if needed := len(p.states) + more; states < needed+needed/4 {
		states = needed + needed/2 + 64
	}
	steps := int64(p.live) + int64(states)
	bytes := 20*int64(len(p.nodes)) + 12*steps + int64(states)*int64(20+8*p.words)
	if bytes > room || steps+p.dropped > mostStates {
		return core.ErrMemory
	}
	if states > cap(p.states) {
		p.states = withCapacity(p.states, states)
		p.sets = withCapacity(p.sets, states*p.words)
		p.rivals.buckets = make([]bucket, states/8+256)
		p.work += 20 * states
	}
	p.trail = slices.Grow(p.trail, states-len(p.states))
	return nil
}

func withCapacity[T state | uint64](values []T, capacity int) []T {
	if cap(values) >= capacity {
		return values
	}
	return append(make([]T, 0, capacity), values...)
}

// bestOrder returns the jobs on the way to the shortest state of the sink, or nil.
func (p *sweep) bestOrder() []int {
	sink := p.sink()
	place := slices.IndexFunc(p.states[p.first[sink]-p.live:], func(s state) bool { return s.length == p.least[sink] })
	if place < 0 {
		return nil
	}
	var order []int
	for x := p.first[sink] + int32(place); x > 0; x = p.trail[x].parent {
		if job := p.jobOf(int(p.trail[x].node)); job != noJob {
			order = append(order, int(job))
		}
	}
	slices.Reverse(order)
	return order
}
