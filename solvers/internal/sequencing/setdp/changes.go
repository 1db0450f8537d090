package setdp

import (
	"math"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
	sequencing "github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// changes tabulates the setups of a small shop. A class is a group of jobs after
// which all setups are the same. Class 0 includes the start.
type changes struct {
	class []int
	// setup is indexed by the class before a job, and the job.
	setup [][]int64
	// least is a job's shortest setup, and entry its shortest after another class.
	least, entry []int64
	longest      int64
	// lag[a][b] is the most by which a setup after class a exceeds that after b.
	lag [][]int64
	// shortcut is the most setup time that passing through a job can save. It is 0
	// under the triangle inequality.
	shortcut []int64
}

func newChanges(shop *sequencing.Shop) *changes {
	n := len(shop.Jobs)
	c := &changes{class: make([]int, n), least: make([]int64, n), entry: make([]int64, n), shortcut: make([]int64, n)}
	addClass := func(last int) int {
		row := make([]int64, n)
		for j := range row {
			row[j] = shop.Setup(last, j)
		}
		c.setup, c.longest = append(c.setup, row), max(c.longest, slices.Max(row))
		return len(c.setup) - 1
	}
	addClass(sequencing.First)
	members, classOf := shop.FamilySizes(), map[int]int{}
	for j, job := range shop.Jobs {
		if shop.HasSetups() && (shop.Matrix != nil || members[job.Family] > 1) && classOf[job.Family] == 0 {
			classOf[job.Family] = addClass(j)
		}
		c.class[j] = classOf[job.Family]
	}
	for j, job := range shop.Jobs {
		c.entry[j] = math.MaxInt64
		for a, row := range c.setup {
			if a == 0 || a != c.class[j] {
				c.entry[j] = min(c.entry[j], row[j])
			}
			for k, next := range c.setup[c.class[j]] {
				c.shortcut[j] = max(c.shortcut[j], row[k]-row[j]-next)
			}
		}
		if members[job.Family] == 1 {
			c.least[j] = c.entry[j]
		}
	}
	for _, row := range c.setup {
		lags := make([]int64, len(c.setup))
		for b, other := range c.setup {
			for j := range row {
				lags[b] = max(lags[b], row[j]-other[j])
			}
		}
		c.lag = append(c.lag, lags)
	}
	return c
}

// through returns the setups if a change may pass through some of the jobs.
func (c *changes) through(shop *sequencing.Shop, may func(j int) bool) [][]int64 {
	setup := make([][]int64, len(c.setup))
	for a := range setup {
		setup[a] = slices.Clone(c.setup[a])
	}
	for j, job := range shop.Jobs {
		if !may(j) {
			continue
		}
		for _, row := range setup {
			for k, next := range setup[c.class[j]] {
				row[k] = min(row[k], core.AddSat(row[j]+job.Time, next))
			}
		}
	}
	return setup
}
