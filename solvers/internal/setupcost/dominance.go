package setupcost

// dropDominated removes each state for which another has no more batches and no
// more jobs left in any family. The other can copy its completion: leaving out
// jobs keeps a schedule on time, and moves no batch later in arc order.
func (w *sweep) dropDominated() error {
	if len(w.states) < 2 {
		return nil
	}
	w.tree.build(w.unary())
	dominated := make([]bool, len(w.states))
	if err := w.tree.markCovered(dominated, w.spend); err != nil {
		return err
	}
	w.keep(func(i int) bool { return !dominated[i] })
	return nil
}

// unary writes each state's batches, and the rank of each of its nodes among
// those in use, as runs of ones. Dominance is then inclusion of bit sets.
func (w *sweep) unary() (sets []uint64, words int) {
	fewest, most := w.states[0].batches, w.states[0].batches
	for _, p := range w.states {
		fewest, most = min(fewest, p.batches), max(most, p.batches)
	}
	type run struct{ from, to int32 }
	runs, used, bit := make([]run, len(w.work)), w.used(len(w.work)), most-fewest
	for f, first := range w.first {
		start := bit
		for v := first; v <= w.last[f]; v++ {
			if used[v] {
				runs[v] = run{start, bit}
				bit++
			}
		}
		bit--
	}
	words = int(bit)/64 + 1
	sets = make([]uint64, words*len(w.states))
	for i, p := range w.states {
		set := sets[i*words:][:words]
		mark := func(r run) {
			for ; r.to-r.from > 64-r.from&63; r.from += 64 - r.from&63 {
				set[r.from>>6] |= ^uint64(0) << (r.from & 63)
			}
			set[r.from>>6] |= (1<<(r.to-r.from) - 1) << (r.from & 63)
		}
		mark(run{0, p.batches - fewest})
		for _, v := range w.row(i) {
			mark(runs[v])
		}
	}
	return sets, words
}
