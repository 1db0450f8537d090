package space

import (
	"math"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// mostTriples limits the tables that take time cubic in the jobs. Beyond it they have
// weaker values that are still safe.
const mostTriples = 1 << 26

// Changeovers tabulates the setups of a shop. A class is a group of jobs after which
// all changeovers, and the closing, are the same. Class 0 includes the start.
type Changeovers struct {
	Class []int
	// Last has a job of each class, or shop.First.
	Last []int
	// Setup and Cost are indexed by the class before a job, and the job.
	Setup, Cost [][]int64
	// Reach is as Setup, for a job that comes at any time later: the least working time
	// until its processing can begin.
	Reach [][]int64
	// Entry and EntryCost are for each family the least setup, and the least cost, of
	// changing over to it from a job of another.
	Entry, EntryCost []int64
	// Bridge marks the jobs whose removal from an order might delay a later job or raise
	// the cost of the changeovers, as the triangle inequality fails.
	Bridge []bool
}

// NewChangeovers takes time and memory quadratic in the jobs, apart from mostTriples.
func NewChangeovers(p *proof.Proof) (*Changeovers, error) {
	s := p.Shop
	c := &Changeovers{Class: make([]int, len(s.Jobs))}
	c.addClass(s, shop.First)
	members := s.FamilySizes()
	lastMatters := s.Uses(shop.SetupMatrix | shop.ClosingSetups | shop.SetupCosts)
	classOf := make([]int, s.Families)
	for j, job := range s.Jobs {
		ownClass := lastMatters || s.HasSetups() && members[job.Family] > 1
		if ownClass && classOf[job.Family] == 0 {
			classOf[job.Family] = c.addClass(s, j)
		}
		c.Class[j] = classOf[job.Family]
	}
	c.findEntries(s)
	c.findBridges(s)
	c.findReach(s)
	return c, p.Spend(min(c.triples(), mostTriples) + 8*len(c.Last)*len(s.Jobs))
}

// Classes is their number.
func (c *Changeovers) Classes() int { return len(c.Last) }

func (c *Changeovers) triples() int { return len(c.Last) * len(c.Last) * len(c.Class) }

// IsSmall reports whether a table over two classes and a job is quick to compute.
func (c *Changeovers) IsSmall() bool { return c.triples() <= mostTriples }

func (c *Changeovers) addClass(s *shop.Shop, last int) (class int) {
	setups := make([]int64, len(s.Jobs))
	costs := make([]int64, len(s.Jobs))
	for j := range s.Jobs {
		setups[j] = s.Setup(last, j)
		costs[j] = s.SetupCost(last, j)
	}
	c.Last = append(c.Last, last)
	c.Setup = append(c.Setup, setups)
	c.Cost = append(c.Cost, costs)
	return len(c.Last) - 1
}

func (c *Changeovers) findEntries(s *shop.Shop) {
	c.Entry = slices.Repeat([]int64{math.MaxInt64}, s.Families)
	c.EntryCost = slices.Clone(c.Entry)
	jobsInClassZero := slices.Contains(c.Class, 0)
	for j, job := range s.Jobs {
		for class := range c.Last {
			fromAnother := class == 0 && jobsInClassZero || class != 0 && class != c.Class[j]
			if fromAnother {
				c.Entry[job.Family] = min(c.Entry[job.Family], c.Setup[class][j])
				c.EntryCost[job.Family] = min(c.EntryCost[job.Family], c.Cost[class][j])
			}
		}
	}
	for family, entry := range c.Entry {
		if entry == math.MaxInt64 {
			c.Entry[family] = 0
			c.EntryCost[family] = 0
		}
	}
}

func (c *Changeovers) findBridges(s *shop.Shop) {
	c.Bridge = make([]bool, len(s.Jobs))
	for j := range s.Jobs {
		c.Bridge[j] = !c.IsSmall() || c.isBridge(s, j)
	}
}

func (c *Changeovers) isBridge(s *shop.Shop, j int) bool {
	own := c.Class[j]
	for class, last := range c.Last {
		if s.Closing(last, 0)-s.Closing(j, 0) > c.Cost[class][j] {
			return true
		}
		through := c.Setup[class][j] + s.Jobs[j].Time
		if s.Uses(shop.SetupAfterRelease) {
			through = 0 // The next setup may have to wait all that time.
		}
		for k := range s.Jobs {
			slower := c.Setup[class][k]-c.Setup[own][k] > through
			dearer := c.Cost[class][k]-c.Cost[own][k] > c.Cost[class][j]
			if k != j && (slower || dearer) {
				return true
			}
		}
	}
	return false
}

func (c *Changeovers) findReach(s *shop.Shop) {
	if c.IsSmall() {
		c.Reach = c.Through(c.Setup, func(j int) (int64, bool) { return s.Jobs[j].Time, true })
		return
	}
	least := slices.Clone(c.Setup[0])
	for _, row := range c.Setup {
		for j, setup := range row {
			least[j] = min(least[j], setup)
		}
	}
	c.Reach = slices.Repeat([][]int64{least}, len(c.Last))
}

// Through returns the least values of a table like Setup, if a changeover may pass
// through those jobs for which toll gives a price. It is Floyd and Warshall's algorithm.
func (c *Changeovers) Through(table [][]int64, toll func(j int) (price int64, passable bool)) [][]int64 {
	least := make([][]int64, len(table))
	for class := range least {
		least[class] = slices.Clone(table[class])
	}
	for j, own := range c.Class {
		price, passable := toll(j)
		if !passable {
			continue
		}
		for _, row := range least {
			through := core.AddSat(row[j], price)
			for k, onward := range least[own] {
				if through < row[k]-onward {
					row[k] = through + onward
				}
			}
		}
	}
	return least
}
