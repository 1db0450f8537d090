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
		if c.links[at].bridge && (k == shop.First || s.Setup(i, k) <= s.Setup(i, j)+s.Jobs[j].Time+s.Setup(j, k)) {
			o.drop(c, at)
		}
	}
	if len(c.late) > 0 && o.rand.IntN(8) == 0 {
		pick := o.rand.IntN(len(c.late))
		c.links = slices.Insert(c.links, 1+o.rand.IntN(len(c.links)-1), link{job: c.late[pick], bridge: true})
		c.late = slices.Delete(c.late, pick, pick+1)
	}
}

// rebuild drops up to so many jobs, and offers a place to all late ones, by weight
// for time with some noise. It goes back if that costs more than the tolerance.
func (o *onTime) rebuild(c *chain, drops int, tolerance int64) error {
	o.saved = chain{append(o.saved.links[:0], c.links...), append(o.saved.late[:0], c.late...), c.cost}
	for at := o.rand.IntN(len(c.links)); drops > 0 && len(c.links) > 2; drops-- {
		if o.rand.IntN(3) == 0 {
			at = o.rand.IntN(len(c.links))
		}
		at = min(max(at, 1), len(c.links)-2)
		o.drop(c, at)
	}
	if o.shop.Matrix != nil {
		o.shuffleBridges(c)
	}
	fits, noise := o.time(c.links), []float64{0.1, 0.5, 2, 20}[o.rand.IntN(4)]
	o.waiting = o.waiting[:0]
	for _, j := range c.late {
		job := &o.shop.Jobs[j]
		worth := float64(job.Weight) / float64(job.Time+1) * (1 + float64(noise*o.rand.Float64()))
		o.waiting = append(o.waiting, core.Entry[int]{Key: -int64(math.Float64bits(worth)), Value: j})
	}
	slices.SortFunc(o.waiting, func(a, b core.Entry[int]) int { return cmp.Or(cmp.Compare(a.Key, b.Key), a.Value-b.Value) })
	c.late = c.late[:0]
	var err error
	for _, entry := range o.waiting {
		j, at := entry.Value, 0
		if err = o.meter.Spend(len(c.links)); fits && err == nil {
			at = o.place(c.links, j)
		}
		if at == 0 {
			c.late = append(c.late, j)
			continue
		}
		c.links, c.cost = slices.Insert(c.links, at, link{job: j}), c.cost-o.shop.Jobs[j].Weight
		o.time(c.links)
	}
	later := c.links[len(c.links)-1].end > o.saved.links[len(o.saved.links)-1].end
	if loss := c.cost - o.saved.cost; !fits || loss > tolerance || loss == 0 && later && len(o.whole.links) > wholeChain {
		*c, o.saved = o.saved, *c
	}
	return err
}

func (o *onTime) step() (found member, err error) {
	c := &o.whole
	if len(c.links) > wholeChain {
		err = o.sweep(c)
	}
	for i := 0; i < rebuilds && len(c.links) <= wholeChain && c.cost >= o.least && err == nil; i++ {
		// The tolerance is a share of the mean late weight, and keeps the chain near the best.
		mean := float64(c.cost) / float64(len(c.late)+1)
		tolerance := int64(min(mean*heat*o.rand.ExpFloat64(), float64(c.cost))) - (c.cost-o.least)/4
		err = o.rebuild(c, 1+o.rand.IntN(maxDrops), max(tolerance, 0))
	}
	if c.cost < o.least {
		found, o.least = c.member(), c.cost
	}
	return found, err
}

func (o *onTime) improve(order []int) (found member, err error) {
	c := o.chainOf(order)
	if len(c.links) > wholeChain {
		err = o.sweep(&c)
	} else {
		err = o.rebuild(&c, 0, 0)
	}
	if c.cost < o.least {
		o.whole, o.least, found = c, c.cost, c.member()
	}
	return found, err
}

// sweep rebuilds a long chain window by window, each with the late jobs that are
// due in it. A window keeps the rest on time, so the gains add up.
func (o *onTime) sweep(c *chain) (err error) {
	slices.SortFunc(c.late, func(i, j int) int { return cmp.Or(cmp.Compare(o.shop.Jobs[i].Due, o.shop.Jobs[j].Due), i-j) })
	done, links, late := chain{links: c.links[:1:1], cost: c.cost}, c.links[1:], c.late
	for len(links) > 0 {
		size, due := min(16+o.rand.IntN(32), len(links)), len(late)
		if size < len(links) {
			due = sort.Search(len(late), func(i int) bool { return o.shop.Jobs[late[i]].Due > links[size-1].latest })
		}
		last := len(done.links) - 1
		window := chain{links: slices.Concat(done.links[last:], links[:size]), late: slices.Clone(late[:due]), cost: done.cost}
		o.time(window.links)
		for round := 0; round < 4 && err == nil; round++ {
			err = o.rebuild(&window, round*(1+o.rand.IntN(3)), 0)
		}
		done = chain{append(done.links[:last], window.links...), append(done.late, window.late...), window.cost}
		links, late = links[size:], late[due:]
	}
	*c = done
	o.time(c.links)
	return err
}
