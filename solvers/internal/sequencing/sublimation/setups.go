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
	cutoff  int64
	columns int
	// setups[j][c] is the setup of job j after column c.
	setups [][]int
	// table[t*columns+c] is one more than the last node of column c that ends at t, or 0.
	table []int32
	// earlierRound leads from such an entry to that of the same place in an earlier round, or 0.
	earlierRound []int32
	// rounds is the model's.
	rounds int
}

// networkWithSetups has a node for each job and end that alone costs less than cutoff.
func networkWithSetups(m *model, cutoff int64, meter *core.Meter) (*network, error) {
	b := newSetupBuilder(m, cutoff)
	for t := 0; t <= m.horizon; t++ {
		if err := meter.Spend(7 * m.n * (m.n + b.rounds*len(m.instant))); err != nil {
			return nil, err
		}
		if err := meter.Fits(b.bytes()+4*int64(len(b.table)+len(b.earlierRound)), 1); err != nil {
			return nil, err
		}
		for j := range m.n {
			if m.time[j] > 0 && b.mayEnd(j, t) {
				b.addJob(j, t)
			}
		}
		if m.waits && t > 0 {
			b.addWaits(t)
		}
		b.addInstantJobs(t)
	}
	b.addSink()
	return b.network, nil
}

func newSetupBuilder(m *model, cutoff int64) *setupBuilder {
	b := &setupBuilder{
		network:      newNetwork(m),
		cutoff:       cutoff,
		columns:      m.n + m.shop.Families + 1,
		earlierRound: make([]int32, 2),
		rounds:       m.rounds(),
	}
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

func (b *setupBuilder) mayEnd(j, end int) bool {
	return end-b.time[j] >= b.release[j] && b.penalty(j, end) < b.cutoff
}

// mayLead reports whether job i can come right before job j, which starts then. Only
// within a family does a swap leave all setups as they are.
func (b *setupBuilder) mayLead(i, j, start int) bool {
	jobs := b.shop.Jobs
	return jobs[i].Family != jobs[j].Family || i != j && b.mayPrecede(i, j, start)
}

// addInstantJobs gives a job's node of a later round the arcs that its earlier ones
// came too soon for.
func (b *setupBuilder) addInstantJobs(end int) {
	// seen has the number of nodes at each job's last turn.
	seen := make([]int, len(b.instant))
	for round := range b.rounds {
		for place, j := range b.instant {
			switch {
			case !b.mayEnd(j, end):
			case round == 0:
				b.addJob(j, end)
			default:
				b.addAfterInstants(j, end, seen[place])
			}
			seen[place] = len(b.nodes)
		}
	}
}

// addAfterInstants lets an instant job follow the nodes from first on, which end with it.
func (b *setupBuilder) addAfterInstants(j, end, first int) {
	for u := first; u < len(b.nodes); u++ {
		i := int(b.nodes[u].job)
		if b.setups[j][i] == 0 && b.mayLead(i, j, end) {
			b.from = append(b.from, int32(u))
		}
	}
	b.finish(end, j, b.penalty(j, end))
}

func (b *setupBuilder) addJob(j, end int) {
	start := end - b.time[j]
	for i, setup := range b.setups[j][:b.n] {
		if setup <= start && b.mayLead(i, j, start) {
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

// link gives the next node an arc from each node at a place of the table.
func (b *setupBuilder) link(end, column int) {
	for u := b.table[end*b.columns+column]; u > 0; u = b.earlierRound[u] {
		b.from = append(b.from, u-1)
	}
}

// finish adds the next node, if an arc leads to it.
func (b *setupBuilder) finish(end, column int, penalty int64) {
	if len(b.from) == int(b.nodes[b.sink()].arcs) {
		return
	}
	place := &b.table[end*b.columns+column]
	b.earlierRound = append(b.earlierRound, *place)
	*place = b.add(min(column, b.n), end, penalty<<b.shift) + 1
}
