package setupcost

// relaxPortably saves ends in undo, and lowers each to its start plus cost. It
// goes backwards, because starts may overlap ends from below.
func relaxPortably(ends, undo, starts []int32, cost int32) {
	undo, starts = undo[:len(ends)], starts[:len(ends)]
	for i := len(ends) - 1; i >= 0; i-- {
		undo[i] = ends[i]
		ends[i] = min(ends[i], starts[i]+cost)
	}
}
