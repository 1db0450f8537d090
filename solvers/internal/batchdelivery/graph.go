package batchdelivery

import (
	"sort"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// graph is the problem as Exact sees it. Some optimal schedule puts each early
// job in the last batch that is in time for it, so a batch takes its jobs from
// one stretch of the EDD order and must end by the first due date there. A node
// is a due date at which a stretch may begin, and a schedule is a path.
type graph struct {
	// shop holds only the jobs that can be on time and gain by it.
	*shop
	// place maps them to their places in the full shop.
	place []int
	// sunk is the weight of the others.
	sunk int64
	// first[a] is node a's first job, and load[a] the work that is due at the
	// node. A last entry of first counts the jobs.
	first []int
	load  []int64
	// ends[b] is the node from which the last batch, after b others, has every job
	// on time. Its last entry holds for all greater b, which need not be told apart.
	ends []int
}

func newGraph(full *shop) *graph {
	g := &graph{shop: &shop{setup: full.setup, cost: full.cost, work: full.work}}
	horizon := full.work + int64(len(full.jobs))*full.setup
	for k, job := range full.jobs {
		if job.weight == 0 || job.due < full.setup+job.time {
			g.sunk += job.weight
			continue
		}
		job.due = min(job.due, horizon)
		n := len(g.jobs)
		if n == 0 || g.jobs[n-1].due != job.due {
			g.first = append(g.first, n)
			g.load = append(g.load, 0)
		}
		g.load[len(g.load)-1] += job.time
		g.jobs = append(g.jobs, job)
		g.place = append(g.place, k)
	}
	g.first = append(g.first, len(g.jobs))

	last := g.marker(min(g.nodes(), len(full.jobs)-1))
	for b := 0; ; b++ {
		marker := g.marker(b)
		g.ends = append(g.ends, sort.SearchInts(g.first, marker))
		if marker == last {
			return g
		}
	}
}

func (g *graph) nodes() int { return len(g.load) }

func (g *graph) due(node int) int64 { return g.jobs[g.first[node]].due }

func (g *graph) jobsOf(node int) []job { return g.jobs[g.first[node]:g.first[node+1]] }

// after counts one more batch.
func (g *graph) after(batches int) int { return min(batches+1, len(g.ends)-1) }

// coarse returns the shop with about so many due dates. Rounded up, its optimum
// is a lower bound. Rounded down, what is on time in it is on time here too.
func (sh *shop) coarse(dues int, up bool) *shop {
	c := *sh
	c.jobs = append([]job(nil), sh.jobs...)
	size := int(core.CeilDiv(int64(len(c.jobs)), int64(dues)))
	for k := range c.jobs {
		from := k - k%size
		if up {
			from = min(from+size, len(c.jobs)) - 1
		}
		c.jobs[k].due = sh.jobs[from].due
	}
	return &c
}
