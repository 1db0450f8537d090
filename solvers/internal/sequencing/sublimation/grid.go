package sublimation

import (
	"cmp"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	sequencing "github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// grid is the first relaxation, for shops without setups. It has a node for each
// job and end, and needs no arcs, so a pass takes O(1) a node.
//
// The nodes that end together form two runs, and a node may follow a prefix of
// each: the jobs that no swap with it is sure to improve on. Slack jobs are on
// time, and stand in the order that early jobs keep. With earliness weights they
// must also stay on time after any next job. The other, tight jobs stand in Smith's
// order, which binds a next job that is deep: tardy even after a swap. A wait is last.
type grid struct {
	*model
	// nodes[0] stands for an empty prefix, nodes[1] is the source and the last is the sink.
	nodes []cell
	// least is the length of the shortest path to a node or one before it in its run.
	least []int64
	// rest is the length of the shortest path from the end of a node to the sink.
	rest []int64
}

type cell struct {
	cost int64
	// The prefixes that the node may follow end at slack and tight.
	slack, tight int32
	end          int32
	job          uint16
	// opens marks the first node of a run.
	opens bool
}

// cellBytes has a node, its two lengths, and its entry while arcs are spelled out.
const cellBytes = 24 + 2*8 + 16

// prefixes is what a job may follow if it starts at some time.
type prefixes struct{ slack, tight int32 }

// newGrid leaves out the nodes that alone cost cutoff or more.
func newGrid(m *model, cutoff int64, meter *core.Meter) (*grid, error) {
	sorted := func(compare func(a, b *sequencing.Job) int) []int {
		order := m.shop.Sorted(compare)
		slices.SortFunc(order, func(i, j int) int { return cmp.Or(compare(&m.shop.Jobs[i], &m.shop.Jobs[j]), m.rank[i]-m.rank[j]) })
		return order
	}
	early, tardy := sorted(byEarliness), sorted(byWeight)
	g := &grid{model: m, nodes: make([]cell, 2, 3+m.horizon*(m.n+1))}
	// after[t%ring] has the prefixes of each job, and of a wait, that starts at t.
	ring, width := m.longest+1, m.n+1
	after := make([]prefixes, ring*width)
	for j := range width {
		after[j].tight = 1
	}
	var all prefixes
	onTime := !m.shop.HasEarliness()
	for t := 1; t <= m.horizon; t++ {
		if err := meter.Spend(8 * m.n); err != nil {
			return nil, err
		}
		slot := t % ring
		next := after[slot*width:][:width]
		add := func(j, time int, cost int64, last *int32) {
			start := slot - time
			if start < 0 {
				start += ring
			}
			if p := after[start*width+j]; p != (prefixes{}) && cost < cutoff {
				g.nodes = append(g.nodes, cell{cost << m.shift, p.slack, p.tight, int32(t), uint16(j), *last == 0})
				*last = int32(len(g.nodes) - 1)
			}
		}
		slackFrom, from := int64(t+m.longest)*m.step, len(g.nodes)
		if onTime {
			slackFrom = int64(t) * m.step
		}
		all, next[m.n] = prefixes{}, prefixes{}
		for _, j := range early {
			job := &m.shop.Jobs[j]
			if next[j].slack = all.slack; job.Due >= slackFrom && t-m.time[j] >= m.release[j] {
				add(j, m.time[j], m.penalty(j, t), &all.slack)
			}
			if job.Earliness == 0 {
				next[m.n].slack = all.slack
			}
		}
		for _, j := range tardy {
			if next[j].tight = all.tight; m.shop.Jobs[j].Due < slackFrom && t-m.time[j] >= m.release[j] {
				add(j, m.time[j], m.penalty(j, t), &all.tight)
			}
		}
		jobs := all.tight
		if m.waits {
			add(m.n, 1, 0, &all.tight)
		}
		next[m.n].tight = all.tight
		for j, job := range m.shop.Jobs {
			end := t + m.time[j]
			switch deep := job.Due <= int64(end-m.longest)*m.step && m.shop.Objective != problems.KindTardyJobs; {
			case m.release[j] > max(t-m.longest, 0):
				next[j] = prefixes{all.slack, jobs}
			case job.Due >= int64(end)*m.step || !onTime && !deep:
				next[j].tight = jobs
			default:
				next[j].slack = 0
				for k := from; onTime && k <= int(all.slack) && m.shop.Jobs[g.nodes[k].job].Due < int64(end)*m.step; k++ {
					next[j].slack = int32(k)
				}
				if !deep {
					next[j].tight = jobs
				}
			}
			if m.waits && m.mayFollowWait(j, end) {
				next[j].tight = all.tight
			}
		}
	}
	g.nodes = append(g.nodes, cell{slack: all.slack, tight: all.tight, end: int32(m.horizon), job: uint16(m.n), opens: true})
	g.least, g.rest = make([]int64, len(g.nodes)), make([]int64, len(g.nodes))
	return g, nil
}

func (g *grid) size() int { return len(g.nodes) }

func (g *grid) forward(multipliers []int64) int64 {
	nodes := g.nodes
	least := g.least[:len(nodes)]
	least[0], least[1] = 2*unreachable, 0
	var run int64
	for k := 2; k < len(nodes); k++ {
		c := &nodes[k]
		if c.opens {
			run = 2 * unreachable
		}
		run = min(run, min(least[c.slack], least[c.tight])+c.cost-multipliers[c.job])
		least[k] = run
	}
	return least[len(nodes)-1]
}

// into is the length of the shortest path up to the end of a node.
func (g *grid) into(c *cell, multipliers []int64) int64 {
	return min(g.least[c.slack], g.least[c.tight]) + c.cost - multipliers[c.job]
}

func (g *grid) path(visits []visit) []visit {
	for k := int32(len(g.nodes) - 1); k > 1; {
		c := &g.nodes[k]
		if int(c.job) < g.n {
			visits = append(visits, visit{int(c.job), int(c.end)})
		}
		if k = c.tight; g.least[c.slack] < g.least[k] {
			k = c.slack
		}
		for k > 1 && !g.nodes[k].opens && g.least[k-1] == g.least[k] {
			k--
		}
	}
	return visits
}

// backward fills rest, which is unreachable for a node on no path within the limit.
func (g *grid) backward(multipliers []int64, limit int64) {
	nodes := g.nodes
	rest := g.rest[:len(nodes)]
	for k := range rest {
		rest[k] = unreachable
	}
	rest[len(nodes)-1] = 0
	run := unreachable
	for k := len(nodes) - 1; k > 1; k-- {
		c := &nodes[k]
		run = min(run, rest[k])
		if rest[k] = unreachable; run < unreachable && g.into(c, multipliers) <= limit-run {
			from := run + c.cost - multipliers[c.job]
			rest[k], rest[c.slack], rest[c.tight] = run, min(rest[c.slack], from), min(rest[c.tight], from)
		}
		if c.opens {
			run = unreachable
		}
	}
}

func (g *grid) reduce(multipliers []int64, limit int64) {
	g.backward(multipliers, limit)
	// Once read, rest becomes the new end of the prefix that ended at a node.
	moved := g.rest
	moved[0], moved[1] = 0, 1
	kept, last := 2, int64(0)
	for k := 2; k < len(g.nodes); k++ {
		c := g.nodes[k]
		if c.opens {
			last = 0
		}
		if g.rest[k] < unreachable {
			c.slack, c.tight, c.opens = int32(moved[c.slack]), int32(moved[c.tight]), last == 0
			g.nodes[kept], last = c, int64(kept)
			kept++
		}
		moved[k] = last
	}
	g.nodes = g.nodes[:kept]
}

// network spells out the arcs that a path within the limit can use and that
// pass the dominance rules in full.
func (g *grid) network(multipliers []int64, limit int64, meter *core.Meter) (*network, error) {
	g.forward(multipliers)
	g.backward(multipliers, limit)
	// ending[first[t]:first[t+1]] has the nodes that end at t, the cheapest first.
	type ended struct {
		length    int64
		node, job int32
	}
	ending, first := []ended{{job: int32(g.n)}}, make([]int32, g.horizon+2)
	w, now := newNetwork(g.model), 0
	for k := 2; k < len(g.nodes); k++ {
		c := &g.nodes[k]
		j, end, sink := int(c.job), int(c.end), k == len(g.nodes)-1
		for ; now < end || sink && now == end; now++ {
			first[now+1] = int32(len(ending))
			slices.SortFunc(ending[first[now]:], func(a, b ended) int { return cmp.Or(cmp.Compare(a.length, b.length), int(a.node-b.node)) })
		}
		if g.rest[k] >= unreachable {
			continue
		}
		start, cost := end, c.cost-multipliers[j]
		if j < g.n {
			start -= g.time[j]
		} else if !sink {
			start--
		}
		before, least := ending[first[start]:first[start+1]], unreachable
		for _, e := range before {
			if e.length+cost > limit-g.rest[k] {
				break
			}
			if sink || start == 0 || g.mayJoin(int(e.job), j, start) {
				w.from, least = append(w.from, e.node), min(least, e.length)
			}
		}
		if err := cmp.Or(meter.Spend(4*len(before)), meter.Fits(w.bytes()+int64(cap(g.nodes))*cellBytes, 1)); err != nil {
			return nil, err
		}
		if least < unreachable || sink {
			ending = append(ending, ended{least + cost, w.add(j, end, c.cost), int32(j)})
		}
	}
	return w, nil
}

// mayJoin reports whether j can start at t, where i ends. Either may be a wait.
func (m *model) mayJoin(i, j, t int) bool {
	switch {
	case i == m.n:
		return j == m.n || m.mayFollowWait(j, t+m.time[j])
	case j == m.n:
		return m.mayPrecedeWait(i, t)
	}
	return i != j && m.mayPrecede(i, j, t)
}
