package sublimation

// thinned returns about a share of the arcs: all that are on a path within some
// lower limit, which it also returns. It needs behind.
func (w *network) thinned(share float64, multipliers []int64, limit int64) (*network, int64) {
	const grades = 1024
	shortest := w.forward(multipliers)
	grade := (limit-shortest)/grades + 1
	through := func(u int32, v int) int64 {
		at := &w.nodes[v]
		return min(w.ahead[u].toward(at.job), unreachable) + at.cost - multipliers[at.job] + min(w.behind[v].toward(w.nodes[u].job), unreachable)
	}
	var counts [grades]int
	for v := 1; v < len(w.nodes); v++ {
		for _, u := range w.before(v) {
			counts[min(max(through(u, v)-shortest, 0)/grade, grades-1)]++
		}
	}
	kept := counts[0]
	for limit = shortest + grade - 1; limit+grade < shortest+grades*grade; limit += grade {
		if kept += counts[(limit+1-shortest)/grade]; float64(kept) > share*float64(len(w.from)) {
			break
		}
	}
	thin, moved := newNetwork(w.model), make([]int32, len(w.nodes))
	thin.from = make([]int32, 0, kept)
	for v := 1; v < len(w.nodes); v++ {
		had := len(thin.from)
		for _, u := range w.before(v) {
			if moved[u] >= 0 && through(u, v) <= limit {
				thin.from = append(thin.from, moved[u])
			}
		}
		if moved[v] = -1; len(thin.from) > had || v == len(w.nodes)-1 {
			moved[v] = thin.add(int(w.nodes[v].job), int(w.nodes[v].end), w.nodes[v].cost)
		}
	}
	return thin, limit
}
