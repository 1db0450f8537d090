package sublimation

import (
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// setupBuilder lays a network out as a table of times by columns. Column j < n is a
// job, and n+f a wait after family f, which comes before the next setup. The last
// column has the source, and the waits before the first job.
type setupBuilder struct {
	*network
	columns int
	// setups[j][c] is the setup of job j after column c.
	setups [][]int
	// table[t*columns+c] is one more than the node of column c that ends at t, or 0.
	table []int32
}

// networkWithSetups has a node for each job and end that alone costs less than cutoff.
func networkWithSetups(m *model, cutoff int64, meter *core.Meter) (*network, error) {
	b := newSetupBuilder(m)
	for t := 1; t <= m.horizon; t++ {
		if err := meter.Spend(7 * m.n * m.n); err != nil {
			return nil, err
		}
		if err := meter.Fits(b.bytes()+4*int64(len(b.table)), 1); err != nil {
			return nil, err
		}
		for j := range m.n {
			if t-m.time[j] >= m.release[j] && m.penalty(j, t) < cutoff {
				b.addJob(j, t)
			}
		}
		if m.waits {
			b.addWaits(t)
		}
	}
	b.addSink()
	return b.network, nil
}

func newSetupBuilder(m *model) *setupBuilder {
	b := &setupBuilder{network: newNetwork(m), columns: m.n + m.shop.Families + 1}
	source := b.columns - 1
	// lastJob has a job of the family that each column leaves the machine in.
	lastJob := make([]int, b.columns)
	for j, job := range m.shop.Jobs {
		lastJob[j] = j
		lastJob[m.n+job.Family] = j
	}
	lastJob[source] = shop.First
	b.setups = make([][]int, m.n)
	for j := range b.setups {
		for _, i := range lastJob {
			b.setups[j] = append(b.setups[j], m.setup(i, j))
		}
	}
	b.table = make([]int32, (m.horizon+1)*b.columns)
	b.table[source] = 1
	b.from = make([]int32, 0, m.horizon*m.n*m.n)
	b.nodes = slices.Grow(b.nodes, m.horizon*m.n)
	return b
}

func (b *setupBuilder) addJob(j, end int) {
	start := end - b.time[j]
	jobs := b.shop.Jobs
	for i, setup := range b.setups[j][:b.n] {
		if i == j || setup >= start {
			continue
		}
		// Only within a family does a swap leave all setups as they are.
		if jobs[i].Family != jobs[j].Family || b.mayPrecede(i, j, start) {
			b.link(start-setup, i)
		}
	}
	mayWait := b.waits && b.mayFollowWait(j, end)
	for column := b.n; column < b.columns; column++ {
		setupStart := start - b.setups[j][column]
		if setupStart == 0 || setupStart > 0 && mayWait {
			b.link(setupStart, column)
		}
	}
	b.finish(end, j, b.penalty(j, end))
}

func (b *setupBuilder) addWaits(end int) {
	for column := b.n; column < b.columns; column++ {
		for i := range b.n {
			if b.shop.Jobs[i].Family == column-b.n && b.mayPrecedeWait(i, end-1) {
				b.link(end-1, i)
			}
		}
		b.link(end-1, column)
		b.finish(end, column, 0)
	}
}

// addSink follows each job that ends late enough to be the last.
func (b *setupBuilder) addSink() {
	work := 0
	for _, time := range b.time {
		work += time
	}
	for t := work; t <= b.horizon; t++ {
		for j := range b.n {
			b.link(t, j)
		}
	}
	b.add(b.n, b.horizon, 0)
}

// link gives the next node an arc from a place of the table, if there is a node.
func (b *setupBuilder) link(end, column int) {
	if u := b.table[end*b.columns+column]; u > 0 {
		b.from = append(b.from, u-1)
	}
}

// finish adds the next node, if an arc leads to it.
func (b *setupBuilder) finish(end, column int, penalty int64) {
	if len(b.from) > int(b.nodes[b.sink()].arcs) {
		b.table[end*b.columns+column] = b.add(min(column, b.n), end, penalty<<b.shift) + 1
	}
}
