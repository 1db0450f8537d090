package sublimation

// thinned returns about a share of the arcs: all that are on a path within some
// lower limit, which it also returns. It needs behind.
func (w *network) thinned(share float64, multipliers []int64, limit int64) (*network, int64) {
	// The paths' lengths are counted in a histogram.
	const bins = 1024
	shortest := w.forward(multipliers)
	binWidth := (limit-shortest)/bins + 1
	var counts [bins]int
	for v := 1; v < len(w.nodes); v++ {
		for _, u := range w.before(v) {
			excess := max(w.through(u, v, multipliers)-shortest, 0)
			counts[min(excess/binWidth, bins-1)]++
		}
	}
	thinLimit := shortest + binWidth - 1
	arcs := counts[0]
	for _, count := range counts[1:] {
		arcs += count
		if float64(arcs) > share*float64(len(w.from)) {
			break
		}
		thinLimit += binWidth
	}

	thin := newNetwork(w.model)
	thin.from = make([]int32, 0, arcs)
	moved := make([]int32, len(w.nodes))
	for v := 1; v < len(w.nodes); v++ {
		earlierArcs := len(thin.from)
		for _, u := range w.before(v) {
			if moved[u] != removed && w.through(u, v, multipliers) <= thinLimit {
				thin.from = append(thin.from, moved[u])
			}
		}
		moved[v] = removed
		if len(thin.from) > earlierArcs || v == w.sink() {
			at := &w.nodes[v]
			moved[v] = thin.add(int(at.job), int(at.end), at.cost)
		}
	}
	return thin, thinLimit
}

// through is the length of the shortest path that uses the arc from u to v.
func (w *network) through(u int32, v int, multipliers []int64) int64 {
	at := &w.nodes[v]
	ahead := min(w.ahead[u].toward(at.job), unreachable)
	behind := min(w.behind[v].toward(w.nodes[u].job), unreachable)
	return ahead + at.length(multipliers) + behind
}
