package setupcost

// A state dominates another if it has no more batches, and no more jobs left in any
// family. It can then copy the other's completion: leaving out jobs keeps a schedule
// on time, and moves no batch later in arc order. By arcs.go the copy can be made
// canonical in the same way, so it needs no arc that is already decided. Of equal
// states the first stays.

// dropDominated removes most of the dominated states. To miss one costs only time.
func (w *sweep) dropDominated() error {
	if len(w.states) < 2 {
		return nil
	}
	dominators, err := w.findDominators()
	if err != nil {
		return err
	}
	w.keep(func(i int) bool { return dominators[i] == noSubset })
	return nil
}

// findDominators gives for each state one that dominates it, or noSubset.
func (w *sweep) findDominators() ([]int32, error) {
	w.tree.build(w.unaryCodes())
	dominators := make([]int32, len(w.states))
	return dominators, w.tree.findSubsets(dominators, w.spend)
}

// bitRange is the bits from one up to, but without, another.
type bitRange struct{ from, to int32 }

// addTo sets the bits in a set.
func (r bitRange) addTo(set []uint64) {
	// The range may reach into further words.
	for r.to-r.from > 64-r.from&63 {
		offset := r.from & 63
		set[r.from>>6] |= ^uint64(0) << offset
		r.from += 64 - offset
	}
	ones := uint64(1)<<(r.to-r.from) - 1
	set[r.from>>6] |= ones << (r.from & 63)
}

// unaryCodes writes each state as a bit set of so many words: its batches, and the rank
// of each of its nodes among those in use, as runs of ones. A state then dominates
// those whose sets contain its own.
func (w *sweep) unaryCodes() (sets []uint64, words int) {
	fewest := w.states[0].batches
	most := fewest
	for _, p := range w.states {
		fewest = min(fewest, p.batches)
		most = max(most, p.batches)
	}

	// The batches take the first bits, and each family a field after them.
	used := w.usedNodes(w.nodeCount())
	codes := make([]bitRange, w.nodeCount())
	field := most - fewest
	for f, first := range w.first {
		var rank int32
		for v := first; v <= w.last[f]; v++ {
			if used[v] {
				codes[v] = bitRange{field, field + rank}
				rank++
			}
		}
		field += rank - 1
	}

	words = int(field)/64 + 1
	sets = make([]uint64, words*len(w.states))
	for i, p := range w.states {
		set := sets[i*words:][:words]
		bitRange{0, p.batches - fewest}.addTo(set)
		for _, v := range w.row(i) {
			codes[v].addTo(set)
		}
	}
	return sets, words
}
