// The scans of blockSearch. Each bounds a move's change of cost from below, by tangents
// to the penalties of the slots that shift, and prices the move only if the bound is
// under the limit. In all of them joint is the setup that closes the hole a block leaves,
// closed what that adds to the setup time, and opened what the block adds where it goes.

package local

import "slices"

// tangent is a lower bound on the change of some slots' cost when they shift.
type tangent struct{ base, slope int64 }

func (t tangent) at(shift int64) int64 { return t.base + t.slope*shift }

func tangentAt(block []slot, shift int64) (t tangent) {
	for q := range block {
		at := &block[q]
		t.base += at.penalty(at.end+shift) - at.own
		t.slope += at.gradient(at.end + shift)
	}
	t.base -= t.slope * shift
	return t
}

// pushed bounds the change of cost from this slot on if it is ready at another time.
func (s *slot) pushed(ready int64) int64 { return (max(ready, s.floor) - s.start()) * s.push }

// openings lists the cuts from first to last where a block adds at most room of
// setup time. It is a loop of its own since it can then do without branches.
func (b *blockSearch) openings(first, last int, into, out []int64, room int64) []int {
	s := b.slots[first : last+1]
	cuts := b.cuts
	count := 0
	b.steps += len(s)
	id := b.slots[first-1].id
	for q := range s {
		at := &s[q]
		cuts[count] = first + q
		opened := into[id] + out[at.id] - at.paid
		count += int(uint64(opened-room-1) >> 63) // the sign bit: 1 if opened ≤ room
		id = at.id
	}
	return cuts[:count]
}

// later tries the block [i, j) at each later cut.
func (b *blockSearch) later(i, j int) {
	s := b.slots[:b.free+2]
	joint := b.from[s[i-1].id][s[j].id]
	closed := joint - s[i].paid - s[j].paid
	if closed-b.longest > b.allowance {
		return
	}
	into, out := b.into[s[i].id], b.from[s[j-1].id]
	own := tangent{slope: s[j-1].slope - s[i-1].slope}
	// The slots from j to q have moved up. They end at now, and their cost changed by passed.
	q := j
	now := max(s[i-1].end+joint, s[i].hold) - s[j].paid
	var passed int64
	for _, k := range b.openings(j+1, b.free+1, into, out, b.allowance-closed) {
		in := into[s[k-1].id]
		next := &s[k]
		opened := in + out[next.id] - next.paid
		for ; q < k; q++ {
			at := &s[q]
			now = max(now+at.paid, at.floor) + at.Time
			passed += at.penalty(now) - at.own
		}
		shift := max(now+in, s[i].Release) - s[i].start()
		others := passed + next.pushed(s[j-1].end+shift+out[next.id])
		limit := b.limit(closed + opened)
		if others+own.at(shift) < limit {
			own = tangentAt(s[i:j], shift)
			if others+own.at(shift) < limit {
				b.price(move{i, j, k}, closed+opened)
			}
		} else if passed+own.at(shift) > b.cost()-s[k-1].cost && own.slope > 0 {
			return // the block loses more than all later jobs can gain
		}
	}
}

// earlier tries the block [j, k) at each earlier cut.
func (b *blockSearch) earlier(j, k int) {
	s := b.slots
	joint := b.from[s[j-1].id][s[k].id]
	closed := joint - s[j].paid - s[k].paid
	if closed-b.longest > b.allowance {
		return
	}
	into, out := b.into[s[j].id], b.from[s[k-1].id]
	span := s[k-1].end - s[j].start()
	// release is the earliest start at which no job of the block waits.
	var release int64
	for q := j; q < k; q++ {
		release = max(release, s[q].Release-s[q].start()+s[j].start())
	}
	own := tangent{slope: s[k-1].slope - s[j-1].slope}
	// passed is the tangent of the slots from q to j, at the delay that is likely.
	var passed tangent
	q := j
	likely := span - closed
	cutsPastGap := 0
	for _, i := range slices.Backward(b.openings(1, j-1, into, out, b.allowance-closed)) {
		in := into[s[i-1].id]
		next := &s[i]
		opened := in + out[next.id] - next.paid
		if next.end+b.longest < release {
			return
		}
		if next.gaps < s[j-1].gaps {
			cutsPastGap++
			if cutsPastGap > pastGap {
				return
			}
			b.price(move{i, j, k}, closed+opened)
			continue
		}
		for ; q > i; q-- {
			at := &s[q-1]
			slope := at.gradient(at.end + likely)
			passed.base += at.penalty(at.end+likely) - at.own - slope*likely
			passed.slope += slope
		}
		start := max(s[i-1].end+in, release, next.hold)
		shift := start - s[j].start()
		delay := start + span + out[next.id] - next.start()
		others := passed.at(delay) + s[k].pushed(s[j-1].end+delay+joint)
		limit := b.limit(closed + opened)
		if others+own.at(shift) < limit {
			own = tangentAt(s[j:k], shift)
			if others+own.at(shift) < limit {
				b.price(move{i, j, k}, closed+opened)
			}
		}
	}
}

// fills tries each job that is no neighbour at the cut.
func (b *blockSearch) fills(cut int) {
	s := b.slots
	before, after := &s[cut-1], &s[cut]
	in, out := b.from[before.id], b.into[after.id]
	b.steps += b.free
	for q := 1; q <= b.free; q++ {
		at, next := &s[q], &s[q+1]
		joint := b.from[s[q-1].id][next.id]
		extra := in[at.id] + out[at.id] - after.paid + joint - at.paid - next.paid
		if extra > b.allowance || q >= cut-2 && q <= cut+1 {
			continue
		}
		if q < cut {
			shift := max(s[q-1].end+joint, next.floor) - next.start()
			if before.gaps > next.gaps {
				shift = 0
			}
			end := before.end + shift + in[at.id] + at.Time
			between := max(shift*(before.slope-at.slope), at.cost-before.cost)
			others := between + after.pushed(end+out[at.id])
			if at.penalty(end)-at.own+others < b.limit(extra) {
				b.price(move{q, q + 1, cut}, extra)
			}
		} else if at.Release <= after.end+b.longest {
			end := max(before.end+in[at.id], at.Release, after.hold) + at.Time
			shift := max(end+out[at.id], after.Release) - after.start()
			others := shift * after.push
			if s[q-1].gaps == after.gaps {
				others = shift*(s[q-1].slope-before.slope) + next.pushed(s[q-1].end+shift+joint)
			}
			if at.penalty(end)-at.own+others < b.limit(extra) {
				b.price(move{cut, q, q + 1}, extra)
			}
		}
	}
}

// swaps tries one slot against each that is no neighbour.
func (b *blockSearch) swaps(at int) {
	s := b.slots
	into, out := b.into[s[at].id], b.from[s[at].id]
	left, right := b.from[s[at-1].id], b.into[s[at+1].id]
	paid := s[at].paid + s[at+1].paid
	b.steps += b.free
	for other := 1; other <= b.free; other++ {
		o := &s[other]
		extra := into[s[other-1].id] + out[s[other+1].id] + left[o.id] + right[o.id] - paid - o.paid - s[other+1].paid
		i, k := min(at, other), max(at, other)
		if extra > b.allowance || k-i < 2 || s[k].Release > s[i].end+b.longest {
			continue
		}
		if s[k-1].gaps > s[i].gaps {
			if k-i <= pastGap {
				b.price(swap(i, k), extra)
			}
			continue
		}
		first, second := &s[i], &s[k]
		early := max(s[i-1].end+b.from[s[i-1].id][second.id], second.Release, first.hold) + second.Time
		shift := max(early+b.from[second.id][s[i+1].id], s[i+1].Release) - s[i+1].start()
		late := s[k-1].end + shift + b.from[s[k-1].id][first.id] + first.Time
		swapped := second.penalty(early) + first.penalty(late) - first.own - second.own
		between := max(shift*(s[k-1].slope-first.slope), first.cost-s[k-1].cost)
		rest := s[k+1].pushed(late + b.from[first.id][s[k+1].id])
		if swapped+between+rest < b.limit(extra) {
			b.price(swap(i, k), extra)
		}
	}
}
