package sublimation

import (
	"cmp"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
	sequencing "github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// networkWithSetups has a node for each job and end that alone costs less than
// cutoff. A wait remembers the family before it, and comes before the setup.
func networkWithSetups(m *model, cutoff int64, meter *core.Meter) (*network, error) {
	// Column n+f is a wait after family f, with last[f] one of its jobs. The last
	// column is the source, and the waits before the first job.
	last := make([]int, m.shop.Families+1)
	for j, job := range m.shop.Jobs {
		last[job.Family] = j
	}
	last[m.shop.Families] = sequencing.First
	width := m.n + len(last)
	setups, soonest := make([][]int, m.n), 0
	for j := range setups {
		for c := range width {
			i := c
			if c >= m.n {
				i = last[c-m.n]
			}
			setups[j] = append(setups[j], m.setup(i, j))
		}
		soonest += m.time[j]
	}
	// at[t*width+c] is one more than the node of column c that ends at t.
	at := make([]int32, (m.horizon+1)*width)
	at[width-1] = 1
	w := newNetwork(m)
	w.from, w.nodes = make([]int32, 0, m.horizon*m.n*m.n), slices.Grow(w.nodes, m.horizon*m.n)
	link := func(t, c int) {
		if u := at[t*width+c]; u > 0 {
			w.from = append(w.from, u-1)
		}
	}
	finish := func(t, c int, cost int64) {
		if len(w.from) > int(w.nodes[len(w.nodes)-1].arcs) {
			at[t*width+c] = w.add(min(c, m.n), t, cost<<m.shift) + 1
		}
	}
	for t := 1; t <= m.horizon; t++ {
		if err := cmp.Or(meter.Spend(m.n*m.n), meter.Fits(w.bytes()+4*int64(len(at)), 1)); err != nil {
			return nil, err
		}
		for j, job := range m.shop.Jobs {
			start, cost := t-m.time[j], m.penalty(j, t)
			if start < m.release[j] || cost >= cutoff {
				continue
			}
			for i, setup := range setups[j][:m.n] {
				if i != j && setup < start && (m.shop.Jobs[i].Family != job.Family || m.mayPrecede(i, j, start)) {
					link(start-setup, i)
				}
			}
			for c, waited := m.n, m.waits && m.mayFollowWait(j, t); c < width; c++ {
				if ended := start - setups[j][c]; ended == 0 || ended > 0 && waited {
					link(ended, c)
				}
			}
			finish(t, j, cost)
		}
		for f := 0; m.waits && f < len(last); f++ {
			for i, job := range m.shop.Jobs {
				if job.Family == f && m.mayPrecedeWait(i, t-1) {
					link(t-1, i)
				}
			}
			link(t-1, m.n+f)
			finish(t, m.n+f, 0)
		}
	}
	for t := soonest; t <= m.horizon; t++ {
		for j := range m.n {
			link(t, j)
		}
	}
	w.add(m.n, m.horizon, 0)
	return w, nil
}
