package certificate

import (
	"cmp"
	"slices"

	"github.com/schedbench/schedbench/problems"
)

const (
	priceUnit = 1 << 28 // the cost of a batch in the path bound
	// maxIntegral limits the price of all time, and so of a batch or a shortest path.
	maxIntegral = 1 << 59
	infinite    = 1 << 61
)

// timing gives the times of the arc, or batch, between two nodes of a family. On a feasible
// instance they all lie between 0 and horizon, which validation keeps within 2⁶².
type timing struct {
	// work is the length of the family's jobs before a node, and lead the most work
	// of other families that may precede the job after it.
	work, lead []int64
	horizon    int64
}

func (t *timing) length(from, to int) int64 { return t.work[to] - t.work[from] }
func (t *timing) due(from, to int) int64    { return t.lead[from] + t.work[to] }

// chains numbers the nodes, which are the places where a family may be cut (Lemma 1).
type chains struct {
	timing
	// first and last have the nodes at the ends of each family, and family that of each node.
	first, last, family []int
}

func newChains(in *problems.SetupCost) *chains {
	c := &chains{}
	families := make([][]problems.SetupCostJob, len(in.Families))
	for _, job := range in.Jobs {
		families[job.Family] = append(families[job.Family], job)
		c.horizon += job.Time
	}
	for _, jobs := range families {
		if len(jobs) > 0 {
			c.addFamily(jobs)
		}
	}
	return c
}

func (c *chains) addFamily(jobs []problems.SetupCostJob) {
	slices.SortFunc(jobs, func(a, b problems.SetupCostJob) int { return cmp.Compare(a.Deadline, b.Deadline) })
	n := len(jobs)
	work, lead := make([]int64, n+1), make([]int64, n+1)
	for i, job := range jobs {
		work[i+1] = work[i] + job.Time
	}
	lead[n] = c.horizon - work[n]
	for i, job := range slices.Backward(jobs) {
		lead[i] = min(lead[i+1], job.Deadline-work[i+1])
	}
	c.first = append(c.first, len(c.family))
	for i := range n + 1 {
		if i == 0 || i == n || lead[i] > lead[i-1] {
			c.family = append(c.family, len(c.last))
			c.work = append(c.work, work[i])
			c.lead = append(c.lead, lead[i])
		}
	}
	c.last = append(c.last, len(c.family)-1)
}

// earliestEnd is that of an arc in a canonical schedule (Lemma 2).
func (c *chains) earliestEnd(from, to int) int64 {
	if from == c.first[c.family[from]] {
		return c.length(from, to)
	}
	return c.due(from-1, to) + 1
}

// coarse divides times by 1<<shift (Lemma 3).
func (c *chains) coarse(shift int64) timing {
	t := timing{work: make([]int64, len(c.work)), lead: make([]int64, len(c.work))}
	for f, last := range c.last {
		for v := c.first[f]; v < last; v++ {
			t.work[v+1] = t.work[v] + c.length(v, v+1)>>shift
		}
		t.horizon += t.work[last]
	}
	for f, last := range c.last {
		t.lead[last] = t.horizon - t.work[last]
		for v := last - 1; v >= c.first[f]; v-- {
			t.lead[v] = min(t.lead[v+1], c.due(v, v+1)>>shift-t.work[v+1])
		}
	}
	return t
}

// paths is the path bound (Lemma 4).
type paths struct {
	*chains
	// cost is that of an arc in its latest position.
	cost func(from, to int) int64
	// prefix and suffix are the costs of the shortest paths to and from each node.
	prefix, suffix []int64
	bound          int64
}

func readPaths(c *chains, r *reader) *paths {
	n := slices.Clone(r.expect("prices"))
	require(len(n) > 2 && slices.Min(n) >= 0 && max(n[0], n[1]) <= 62, "prices takes two shifts up to 62 and then prices, none negative")
	time, cellShift, prices := c.coarse(n[0]), n[1], n[2:]
	require(int64(len(prices)) == time.horizon>>cellShift+1, "the number of prices does not fit this instance")
	require(prices[0] <= maxIntegral/(time.horizon+1), "a price is too high")
	before := make([]int64, len(prices))
	for cell := 1; cell < len(prices); cell++ {
		require(prices[cell] <= prices[cell-1], "a price rises")
		before[cell] = before[cell-1] + prices[cell-1]<<cellShift
	}
	integral := func(end int64) int64 {
		cell := end >> cellShift
		return before[cell] + prices[cell]*(end-cell<<cellShift)
	}

	p := &paths{chains: c, prefix: make([]int64, len(c.family)), suffix: make([]int64, len(c.family)), bound: -integral(time.horizon)}
	p.cost = func(from, to int) int64 {
		return priceUnit + integral(time.due(from, to)) - integral(time.due(from, from))
	}
	for f, last := range c.last {
		for count := 1; count <= last-c.first[f]; count++ {
			r.spend(32 * count)
			to, from := c.first[f]+count, last-count
			p.prefix[to], p.suffix[from] = infinite, infinite
			for step := 1; step <= count; step++ {
				p.prefix[to] = min(p.prefix[to], p.prefix[to-step]+p.cost(to-step, to))
				p.suffix[from] = min(p.suffix[from], p.cost(from, from+step)+p.suffix[from+step])
			}
		}
		p.bound = min(p.bound+p.prefix[last], infinite)
	}
	return p
}

// boundWith is the path bound of the schedules that have an arc.
func (p *paths) boundWith(from, to int) int64 {
	return p.bound - p.prefix[p.last[p.family[to]]] + p.prefix[from] + p.cost(from, to) + p.suffix[to]
}
