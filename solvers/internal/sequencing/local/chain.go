package local

import (
	"math"
	"slices"
	"sort"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// chain is a sequence of jobs on time, and the late jobs that might join it. Its
// first and last links stay, with their end and latest end.
type chain struct {
	links []link
	late  []int
	cost  int64
}

// link is a job with its earliest end, and the latest that keeps the chain on time.
// The job shop.First stands for none at either end.
type link struct {
	job         int
	end, latest int64
	// bridge marks a job that counts as late, but shortens a setup by standing here.
	bridge bool
}

// end is when the chain's last link ends.
func (c *chain) end() int64 { return c.links[len(c.links)-1].end }

func (c *chain) copyFrom(other *chain) {
	c.links = append(c.links[:0], other.links...)
	c.late = append(c.late[:0], other.late...)
	c.cost = other.cost
}

// chainOf leaves out each job of the order that would be late.
func (o *onTime) chainOf(order []int) chain {
	c := chain{links: []link{{job: shop.First}}}
	for _, j := range order {
		last := c.links[len(c.links)-1]
		end := o.shop.End(last.job, j, last.end)
		if end <= o.shop.Jobs[j].Due {
			c.links = append(c.links, link{job: j, end: end})
		} else {
			c.late = append(c.late, j)
			c.cost += o.shop.Jobs[j].Weight
		}
	}
	c.links = append(c.links, link{job: shop.First, latest: math.MaxInt64})
	o.time(c.links)
	return c
}

func (c *chain) member() member {
	order := make([]int, 0, len(c.links)+len(c.late))
	for _, l := range c.links[1 : len(c.links)-1] {
		order = append(order, l.job)
	}
	return member{append(order, c.late...), c.cost}
}

// end is Shop.End, where j may be the end of the chain.
func (o *onTime) end(last link, j int) int64 {
	if j == shop.First {
		return last.end
	}
	return o.shop.End(last.job, j, last.end)
}

// time sets the ends and says whether all are on time. Dropping a job can break
// that, if the setups break the triangle inequality.
func (o *onTime) time(links []link) bool {
	for i := 1; i < len(links); i++ {
		links[i].end = o.end(links[i-1], links[i].job)
	}
	fits := links[len(links)-1].end <= links[len(links)-1].latest
	for i := len(links) - 2; i > 0; i-- {
		at, next := &links[i], links[i+1]
		at.latest = o.shop.Jobs[at.job].Due
		if at.bridge {
			at.latest = o.shop.Horizon
		}
		if next.job != shop.First {
			at.latest = min(at.latest, next.latest-o.shop.Jobs[next.job].Time-o.shop.Setup(at.job, next.job))
		}
		fits = fits && at.end <= at.latest
	}
	return fits
}

// place returns the link before which job j fits with the least delay, and then with
// the most slack, or 0. One better place in 16 is passed over, for variety.
func (o *onTime) place(links []link, j int) (best int) {
	job := &o.shop.Jobs[j]
	var leastDelay, mostSlack int64
	at := sort.Search(len(links)-1, func(i int) bool { return links[i].end+job.Time > job.Due })
	for ; at > 0 && links[at].latest >= job.Release+job.Time; at-- {
		next := links[at]
		if links[at-1].end+job.Time > next.latest {
			continue
		}
		end := o.end(links[at-1], j)
		after := o.end(link{job: j, end: end}, next.job)
		delay := after - next.end
		slack := min(job.Due-end, next.latest-after)
		if slack < 0 {
			continue
		}
		better := delay < leastDelay || delay == leastDelay && slack > mostSlack
		if best == 0 || better && o.rand.IntN(16) > 0 {
			best = at
			leastDelay = delay
			mostSlack = slack
		}
	}
	return best
}

func (o *onTime) drop(c *chain, at int) {
	gone := c.links[at]
	c.links = slices.Delete(c.links, at, at+1)
	c.late = append(c.late, gone.job)
	if !gone.bridge {
		c.cost += o.shop.Jobs[gone.job].Weight
	}
}
