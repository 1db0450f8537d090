package sublimation

import (
	"cmp"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// gridBuilder adds the nodes that end at one time after another. It gives each job
// prefixes that hold every job that mayJoin allows before it, and few others.
type gridBuilder struct {
	*grid
	cutoff int64
	// slackOrder and tightOrder have the lasting jobs, in the order of each run.
	slackOrder, tightOrder []int
	// recent is a ring with a row for each of the last times. A row has the prefixes
	// that each job, and a wait, may follow if it starts then.
	recent [][]prefixes

	// now is the time of the present runs, slot its place in the ring, and first
	// their first node.
	now, slot int
	first     int32
	// whole has both runs so far.
	whole prefixes
}

// newGrid leaves out the nodes that alone cost cutoff or more.
func newGrid(m *model, cutoff int64, meter *core.Meter) (*grid, error) {
	g := &grid{model: m, nodes: make([]cell, 2, 3+m.horizon*(len(m.lasting)+1)+int(m.instantNodes()))}
	b := &gridBuilder{
		grid:       g,
		cutoff:     cutoff,
		slackOrder: m.sortedThenByRank(byEarliness),
		tightOrder: m.sortedThenByRank(byWeight),
		recent:     make([][]prefixes, m.longest+1),
	}
	for slot := range b.recent {
		b.recent[slot] = make([]prefixes, m.n+1)
	}
	b.whole.slack = sourceCell
	b.addInstantJobs()
	for j := range b.recent[0] {
		b.recent[0][j] = b.whole
	}
	for t := 1; t <= m.horizon; t++ {
		if err := meter.Spend(56 * m.n); err != nil {
			return nil, err
		}
		b.addRuns(t)
	}
	g.nodes = append(g.nodes, cell{prefixes: b.whole, end: int32(m.horizon), job: uint16(m.n), opens: true})
	g.least = make([]int64, len(g.nodes))
	g.rest = make([]int64, len(g.nodes))
	return g, nil
}

func (m *model) sortedThenByRank(compare func(a, b *shop.Job) int) []int {
	order := slices.Clone(m.lasting)
	slices.SortFunc(order, func(i, j int) int {
		return cmp.Or(compare(&m.shop.Jobs[i], &m.shop.Jobs[j]), m.rank[i]-m.rank[j])
	})
	return order
}

// addRuns adds the nodes that end at t, and notes what may follow them.
func (b *gridBuilder) addRuns(t int) {
	b.now = t
	b.slot = t % len(b.recent)
	b.first = int32(len(b.nodes))
	b.whole = prefixes{}
	// At first a job may follow those that stand before it in each run.
	next := b.recent[b.slot]
	wait := &next[b.n]
	*wait = prefixes{}

	slackFrom := b.clock(t)
	if b.shop.HasEarliness() {
		slackFrom = b.clock(t + b.longest)
	}
	for _, j := range b.slackOrder {
		job := &b.shop.Jobs[j]
		next[j].slack = b.whole.slack
		if job.Due >= slackFrom && t-b.time[j] >= b.release[j] {
			b.add(j, b.earlier(j, b.time[j]), b.penalty(j, t), &b.whole.slack)
		}
		// A slack job with an earliness weight would rather end after the wait.
		if job.Earliness == 0 {
			wait.slack = b.whole.slack
		}
	}
	for _, j := range b.tightOrder {
		next[j].tight = b.whole.tight
		if b.shop.Jobs[j].Due < slackFrom && t-b.time[j] >= b.release[j] {
			b.add(j, b.earlier(j, b.time[j]), b.penalty(j, t), &b.whole.tight)
		}
	}
	everyJob := b.whole
	if b.waits {
		b.add(b.n, b.earlier(b.n, 1), 0, &b.whole.tight)
	}
	hasInstant := b.addInstantJobs()
	wait.tight = b.whole.tight

	for _, j := range b.lasting {
		next[j] = b.predecessors(j, next[j], everyJob)
		if hasInstant || b.waits && b.mayFollowWait(j, t+b.time[j]) {
			next[j].tight = b.whole.tight
		}
	}
}

// addInstantJobs ends the tight run with them, and reports whether there are any.
func (b *gridBuilder) addInstantJobs() bool {
	without := b.whole
	for _, j := range b.instant {
		first, last := b.instantEnds(j)
		if first <= b.now && b.now <= last {
			b.add(j, b.whole, b.penalty(j, b.now), &b.whole.tight)
		}
	}
	return b.whole != without
}

// earlier returns what a job, or a wait, may follow if it started so long ago.
func (b *gridBuilder) earlier(job, time int) prefixes {
	start := b.slot - time
	if start < 0 {
		start += len(b.recent)
	}
	return b.recent[start][job]
}

// add appends a node to the run that ends at *last, unless nothing leads to it.
func (b *gridBuilder) add(job int, before prefixes, penalty int64, last *int32) {
	if before == (prefixes{}) || penalty >= b.cutoff {
		return
	}
	b.nodes = append(b.nodes, cell{
		cost:     penalty << b.shift,
		prefixes: before,
		end:      int32(b.now),
		job:      uint16(job),
		opens:    *last == noCell,
	})
	*last = int32(len(b.nodes) - 1)
}

// predecessors returns the jobs that job j may follow if it starts now. inOrder has
// those that stand before it in each run.
func (b *gridBuilder) predecessors(j int, inOrder, everyJob prefixes) prefixes {
	if b.release[j] > max(b.now-b.longest, 0) {
		// Its release may forbid a swap.
		return everyJob
	}
	due := b.shop.Jobs[j].Due
	end := b.now + b.time[j]
	onTime := due >= b.clock(end)
	deep := due <= b.clock(end-b.longest) && !b.shop.CountsLateJobs()
	if onTime || b.shop.HasEarliness() && !deep {
		return prefixes{slack: inOrder.slack, tight: everyJob.tight}
	}
	// The job is tardy, so it gains by a swap with a job that stays on time.
	allowed := prefixes{slack: b.slackDueBefore(end), tight: everyJob.tight}
	if deep {
		allowed.tight = inOrder.tight
	}
	return allowed
}

// slackDueBefore returns the prefix of slack jobs that would be tardy at an end.
// With earliness weights there are none, and without them the run is in due-date order.
func (b *gridBuilder) slackDueBefore(end int) int32 {
	last := int32(noCell)
	if b.shop.HasEarliness() {
		return last
	}
	for k := b.first; k <= b.whole.slack; k++ {
		if b.shop.Jobs[b.nodes[k].job].Due >= b.clock(end) {
			break
		}
		last = k
	}
	return last
}
