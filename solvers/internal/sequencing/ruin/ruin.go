package ruin

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

const (
	// A ruin takes up to mostStrings strings of up to longestString jobs, and blockPercent of
	// them go back in one piece.
	mostStrings   = 3
	longestString = 8
	blockPercent  = 25
	// mostLeftOut is how many of the jobs that are left out get a chance in one iteration.
	mostLeftOut = 8
	// So many iterations in a hundred force such a job in, prefer cuts that leave room for
	// others, or pass over many cuts.
	forcePercent = 20
	hastePercent = 50
	blinkPercent = 15
)

// rebuilder ruins a line and recreates it.
type rebuilder struct {
	inserter
	// blocks are out of the line and wait for their turn. They are slices of taken.
	blocks [][]int
	taken  []int
	// forced is a node that goes in whatever it costs, with its family, or 0.
	forced int
	// pulls lets a job go in before the optional jobs that it comes after, which then must.
	pulls   bool
	leftOut []int
}

func newRebuilder(r *rand.Rand) *rebuilder {
	return &rebuilder{inserter: inserter{rand: r, blinkGap: 200}}
}

func (r *rebuilder) chance(percent int) bool { return r.rand.IntN(100) < percent }

// rebuild takes the cost that a unit of time is about worth.
func (r *rebuilder) rebuild(l *line, timePrice float64) {
	r.blocks = r.blocks[:0]
	r.taken = slices.Grow(r.taken[:0], 2*len(l.nodes))
	r.blinkGap = 200
	if r.chance(blinkPercent) {
		r.blinkGap = 8
	}
	r.untilBlink = r.rand.IntN(r.blinkGap)
	r.haste = 0
	if r.chance(hastePercent) {
		r.haste = float64(timePrice * r.rand.Float64())
	}
	r.pulls = r.chance(50)
	r.forced = 0

	if l.hasOptional {
		r.recall(l)
	}
	r.ruin(l)
	r.recreate(l)
}

// rebuildAll begins anew.
func (r *rebuilder) rebuildAll(l *line) {
	r.blocks = r.blocks[:0]
	r.taken = r.taken[:0]
	r.forced = 0
	r.take(l, 1, len(l.slots)-1, false)
	r.recreate(l)
}

func (r *rebuilder) recreate(l *line) {
	r.sortBlocks(l)
	// Putting one block back may queue others.
	for k := 0; k < len(r.blocks); k++ {
		r.putBack(l, r.blocks[k])
	}
	if l.hasOptional {
		r.dropLosers(l)
	}
	l.locate(1, len(l.slots))
}

// recall queues some of the jobs that are left out.
func (r *rebuilder) recall(l *line) {
	out := r.leftOut[:0]
	for id := 1; id < l.last; id++ {
		if l.places[id] == 0 {
			out = append(out, id)
		}
	}
	r.leftOut = out
	l.work += l.last
	if len(out) > 0 && r.chance(forcePercent) {
		r.forced = out[r.rand.IntN(len(out))]
		if r.chance(50) {
			out = slices.DeleteFunc(out, func(id int) bool { return !l.sameFamily(id, r.forced) })
		}
		r.queue(r.forced)
	}
	for k := range min(len(out), mostLeftOut) {
		drawn := k + r.rand.IntN(len(out)-k)
		out[k], out[drawn] = out[drawn], out[k]
		r.queue(out[k])
	}
}

func (m *model) sameFamily(a, b int) bool {
	return m.shop.Jobs[m.jobs[a]].Family == m.shop.Jobs[m.jobs[b]].Family
}

func (r *rebuilder) queue(id int) {
	r.taken = append(r.taken, id)
	r.blocks = append(r.blocks, r.taken[len(r.taken)-1:])
}

// ruin takes out strings, each related to the one before.
func (r *rebuilder) ruin(l *line) {
	longest := 1 + r.rand.IntN(longestString)
	seed := r.firstSeed(l)
	for range 1 + r.rand.IntN(mostStrings) {
		jobs := len(l.slots) - 2
		if jobs == 0 {
			return
		}
		seed = min(max(seed, 1), jobs)
		id := l.slots[seed].id
		size := 1 + r.rand.IntN(min(longest, jobs))
		from := min(max(seed-r.rand.IntN(size), 1), jobs+1-size)
		to := from + size
		together := r.chance(blockPercent)
		if together && r.chance(60) {
			from, to = r.batch(l, seed, from, to)
		}
		r.take(l, from, to, together)
		seed = r.nextSeed(l, id, from)
	}
}

// firstSeed returns a slot, often one with time warp.
func (r *rebuilder) firstSeed(l *line) int {
	seed := 1 + r.rand.IntN(max(len(l.slots)-2, 1))
	if l.warp == 0 || r.chance(50) {
		return seed
	}
	for k := range l.slots {
		if q := (seed + k) % len(l.slots); l.slots[q].warp > 0 {
			return q
		}
	}
	return seed
}

// nextSeed returns a slot near a cut, or that of a neighbour of a node, or any.
func (r *rebuilder) nextSeed(l *line, id, cut int) int {
	roll := r.rand.IntN(100)
	if roll < 30 {
		return cut - 12 + r.rand.IntN(24)
	}
	if near := l.neighbours[id]; roll < 80 && len(near) > 0 {
		other := near[r.rand.IntN(len(near))].id
		// Slots have only moved forward since the places were set.
		for q := min(l.places[other], len(l.slots)-1); q > 0; q-- {
			if l.slots[q].id == other {
				return q
			}
		}
	}
	return r.rand.IntN(len(l.slots))
}

// batch returns the run of one family around a slot, or its head or tail. If the job
// stands alone, it returns the given stretch.
func (r *rebuilder) batch(l *line, seed, from, to int) (int, int) {
	s := l.slots
	first, end := seed, seed+1
	for first > 1 && l.sameFamily(s[first-1].id, s[seed].id) {
		first--
	}
	for end < len(s)-1 && l.sameFamily(s[end].id, s[seed].id) {
		end++
	}
	if end-first == 1 {
		return from, to
	}
	switch r.rand.IntN(4) {
	case 0:
		return first, seed + 1
	case 1:
		return seed, end
	}
	return first, end
}

// take queues slots [from, to), as one block or one by one.
func (r *rebuilder) take(l *line, from, to int, together bool) {
	for q := from; q < to; q++ {
		id := l.slots[q].id
		l.nodes[id].floor = l.nodes[id].earliest
		if together {
			r.taken = append(r.taken, id)
		} else {
			r.queue(id)
		}
	}
	if together {
		r.blocks = append(r.blocks, r.taken[len(r.taken)-(to-from):])
	}
	l.remove(from, to)
}

// sortBlocks draws the order in which the blocks go back.
func (r *rebuilder) sortBlocks(l *line) {
	blocks := r.blocks
	r.rand.Shuffle(len(blocks), func(a, b int) { blocks[a], blocks[b] = blocks[b], blocks[a] })
	l.work += 60 + 30*len(blocks)
	var key func(*node) float64
	switch roll := r.rand.IntN(8); {
	case roll == 0 && l.timed:
		key = func(n *node) float64 { return float64(min(n.due, l.clock(n.deadline))) }
	case roll == 1 && l.timed:
		key = func(n *node) float64 { return -float64(n.time) }
	case roll < 4 && l.hasOptional:
		key = func(n *node) float64 { return -n.reject / (float64(n.time) + float64(l.meanLength/4)) }
	case roll < 4 && l.penalised:
		key = func(n *node) float64 { return -(n.weight + n.holding + n.lateCost) / float64(n.time+1) }
	default:
		return
	}
	slices.SortStableFunc(blocks, func(a, b []int) int { return cmp.Compare(key(&l.nodes[a[0]]), key(&l.nodes[b[0]])) })
}

// putBack inserts a block where it costs least, unless leaving it out costs less.
func (r *rebuilder) putBack(l *line, block []int) {
	if l.places[block[0]] != 0 {
		return
	}
	first, last := l.room(block)
	broken := slices.ContainsFunc(block, func(id int) bool { return l.places[id] != 0 })
	if first > last || broken {
		for _, id := range block {
			r.queue(id)
		}
		return
	}
	var limit float64
	for _, id := range block {
		limit += l.nodes[id].reject + float64(r.haste*float64(l.nodes[id].time))
	}
	awaited := last < len(l.slots)-1
	if awaited || block[0] == r.forced {
		limit = math.Inf(1)
	}
	optional := !math.IsInf(limit, 1)
	if optional && !r.pulls && l.lacksEarlier(block[0]) {
		return
	}
	cut := r.cheapest(l, block, first, last, limit)
	if cut == 0 && optional {
		return
	}
	if cut == 0 {
		cut = first + r.rand.IntN(last+1-first)
	}
	if l.shop.HasEarliness() && len(block) == 1 {
		n := &l.nodes[block[0]]
		n.floor = max(n.earliest, l.endBefore(block[0], &l.slots[cut]))
	}
	l.insert(cut, block)
	r.pull(l, block)
}

func (l *line) lacksEarlier(id int) bool {
	return l.hasPrecedences() && slices.ContainsFunc(l.justEarlier[id], func(a int) bool { return l.places[a] == 0 })
}

// pull queues the optional jobs that a block comes after and the line lacks.
func (r *rebuilder) pull(l *line, block []int) {
	if !l.hasOptional || !l.hasPrecedences() {
		return
	}
	for _, id := range block {
		for _, a := range l.justEarlier[id] {
			if l.places[a] == 0 && l.nodes[a].isOptional() {
				r.queue(a)
			}
		}
	}
}

// dropLosers leaves out the jobs that cost more than they save, the worst first. The
// forced job stays, or nothing would have changed.
func (r *rebuilder) dropLosers(l *line) {
	if r.forced == 0 && !r.chance(10) {
		return
	}
	for {
		var worst int
		var most float64
		for q := 1; q < len(l.slots)-1; q++ {
			id := l.slots[q].id
			if !l.nodes[id].isOptional() || id == r.forced || l.isAwaited(id) {
				continue
			}
			if gain := l.dropGain(q); gain > most {
				worst, most = q, gain
			}
		}
		if worst == 0 {
			return
		}
		l.remove(worst, worst+1)
	}
}

// isAwaited reports whether a job in the line comes after a node.
func (l *line) isAwaited(id int) bool {
	return l.hasPrecedences() && l.anyWithin(l.justLater[id], 1, len(l.nodes))
}
