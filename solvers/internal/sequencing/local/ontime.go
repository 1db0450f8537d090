package local

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// onTime searches tardy-jobs by ruin and recreate: it drops a few jobs from the
// chain of those on time, and inserts whatever fits. Late jobs go last.
type onTime struct {
	shop  *shop.Shop
	rand  *rand.Rand
	meter *core.Meter
	whole chain
	// least is the least late weight so far.
	least int64
	// Scratch for rebuild.
	saved   chain
	waiting []core.Entry[int]
}

const (
	// A chain of more than wholeChain jobs is searched in windows.
	wholeChain = 200
	// An iteration ends after so many rebuilds, which take about as long as a descent.
	rebuilds = 8
	// A rebuild drops up to maxDrops jobs, and may lose about heat times a mean late weight.
	maxDrops, heat = 8, 0.2
)

func newOnTime(s *shop.Shop, order []int, r *rand.Rand, meter *core.Meter) *onTime {
	o := &onTime{shop: s, rand: r, meter: meter}
	o.whole = o.chainOf(order)
	o.least = o.whole.cost
	return o
}

// shuffleBridges drops the bridges that save no time, and now and then tries a new one.
func (o *onTime) shuffleBridges(c *chain) {
	s := o.shop
	for at := len(c.links) - 2; at > 0; at-- {
		i, j, k := c.links[at-1].job, c.links[at].job, c.links[at+1].job
		if !c.links[at].bridge {
			continue
		}
		if k == shop.First || s.Setup(i, k) <= s.Setup(i, j)+s.Jobs[j].Time+s.Setup(j, k) {
			o.drop(c, at)
		}
	}
	if len(c.late) > 0 && o.rand.IntN(8) == 0 {
		pick := o.rand.IntN(len(c.late))
		at := 1 + o.rand.IntN(len(c.links)-1)
		c.links = slices.Insert(c.links, at, link{job: c.late[pick], bridge: true})
		c.late = slices.Delete(c.late, pick, pick+1)
	}
}

// rebuild ruins and recreates. It goes back if that costs more than the tolerance.
func (o *onTime) rebuild(c *chain, drops int, tolerance int64) error {
	o.saved.copyFrom(c)
	o.ruin(c, drops)
	fits := o.time(c.links)
	o.rankLateJobs(c)
	err := o.recreate(c, fits)

	loss := c.cost - o.saved.cost
	// A window that ends later for no gain takes room from the next one.
	wastesRoom := loss == 0 && c.end() > o.saved.end() && len(o.whole.links) > wholeChain
	if !fits || loss > tolerance || wastesRoom {
		*c, o.saved = o.saved, *c
	}
	return err
}

// ruin drops up to so many jobs, mostly next to each other.
func (o *onTime) ruin(c *chain, drops int) {
	at := o.rand.IntN(len(c.links))
	for ; drops > 0 && len(c.links) > 2; drops-- {
		if o.rand.IntN(3) == 0 {
			at = o.rand.IntN(len(c.links))
		}
		at = min(max(at, 1), len(c.links)-2)
		o.drop(c, at)
	}
	if o.shop.Matrix != nil {
		o.shuffleBridges(c)
	}
}

// rankLateJobs fills waiting, by falling weight for time with some noise.
func (o *onTime) rankLateJobs(c *chain) {
	noises := [...]float64{0.1, 0.5, 2, 20}
	noise := noises[o.rand.IntN(len(noises))]
	o.waiting = o.waiting[:0]
	for _, j := range c.late {
		job := &o.shop.Jobs[j]
		// The conversion keeps a compiler from fusing operations, which would round differently.
		factor := 1 + float64(noise*o.rand.Float64())
		worth := float64(job.Weight) / float64(job.Time+1) * factor
		// Floats that are not negative are in the order of their bits.
		o.waiting = append(o.waiting, core.Entry[int]{Key: -int64(math.Float64bits(worth)), Value: j})
	}
	sortByKey(o.waiting)
}

// recreate offers a place to each waiting job, if the chain fits as it is.
func (o *onTime) recreate(c *chain, fits bool) (err error) {
	c.late = c.late[:0]
	for _, entry := range o.waiting {
		j := entry.Value
		err = o.meter.Spend(stepsPerLink * len(c.links))
		at := 0
		if fits && err == nil {
			at = o.place(c.links, j)
		}
		if at == 0 {
			c.late = append(c.late, j)
			continue
		}
		c.links = slices.Insert(c.links, at, link{job: j})
		c.cost -= o.shop.Jobs[j].Weight
		o.time(c.links)
	}
	return err
}

func (o *onTime) step() (found member, err error) {
	c := &o.whole
	if len(c.links) > wholeChain {
		err = o.sweep(c)
	}
	for range rebuilds {
		if len(c.links) > wholeChain || c.cost < o.least || err != nil {
			break
		}
		tolerance := o.drawTolerance(c)
		drops := 1 + o.rand.IntN(maxDrops)
		err = o.rebuild(c, drops, tolerance)
	}
	if c.cost < o.least {
		found = c.member()
		o.least = c.cost
	}
	return found, err
}

// drawTolerance returns a share of the mean late weight, less the further the chain
// is from the best.
func (o *onTime) drawTolerance(c *chain) int64 {
	mean := float64(c.cost) / float64(len(c.late)+1)
	drawn := int64(min(mean*heat*core.Exponential(o.rand), float64(c.cost)))
	return max(drawn-(c.cost-o.least)/4, 0)
}

func (o *onTime) improve(order []int) (found member, err error) {
	c := o.chainOf(order)
	if len(c.links) > wholeChain {
		err = o.sweep(&c)
	} else {
		err = o.rebuild(&c, 0, 0)
	}
	if c.cost < o.least {
		found = c.member()
		o.whole = c
		o.least = c.cost
	}
	return found, err
}

// sweep rebuilds a long chain window by window, each with the late jobs that are
// due in it. A window keeps the rest on time, so the gains add up.
func (o *onTime) sweep(c *chain) (err error) {
	jobs := o.shop.Jobs
	slices.SortFunc(c.late, func(i, j int) int { return cmp.Or(cmp.Compare(jobs[i].Due, jobs[j].Due), i-j) })
	done := chain{links: c.links[:1:1], cost: c.cost}
	links := c.links[1:]
	late := c.late
	for len(links) > 0 {
		size := min(16+o.rand.IntN(32), len(links))
		due := len(late)
		if size < len(links) {
			due = sort.Search(len(late), func(i int) bool { return jobs[late[i]].Due > links[size-1].latest })
		}
		last := len(done.links) - 1
		window := chain{links: slices.Concat(done.links[last:], links[:size]), late: slices.Clone(late[:due]), cost: done.cost}
		o.time(window.links)
		for round := 0; round < 4 && err == nil; round++ {
			drops := round * (1 + o.rand.IntN(3))
			err = o.rebuild(&window, drops, 0)
		}
		done.links = append(done.links[:last], window.links...)
		done.late = append(done.late, window.late...)
		done.cost = window.cost
		links = links[size:]
		late = late[due:]
	}
	*c = done
	o.time(c.links)
	return err
}
