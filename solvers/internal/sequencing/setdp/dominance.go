package setdp

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
)

// dominance compares two labels with the same jobs left. One covers the other if it can
// finish in whatever way the other does, for no more.
type dominance struct {
	shop *shop.Shop
	// handicap[a·classes+b] is the most that the next changeover can take, and cost, more
	// after class a than after b. It is nil if that table would be too slow to fill.
	handicap []handicap
	classes  int
	// rates, unless nil, sums what each unit of delay can cost the jobs.
	rates jobset.Sums
}

type handicap struct{ time, cost int64 }

// incomparable is a handicap that nothing makes up for, and unpriced a delay that may
// cost anything.
const incomparable, unpriced = math.MaxInt64, -1

// delayHasAPrice lists the features with which a delay carries over to later jobs, at most
// unchanged, and costs each no more than its rate.
const delayHasAPrice = shop.Classic | shop.Precedences | shop.OwnSetups | shop.SetupAfterRelease |
	shop.SetupCosts | shop.HoldingCosts | shop.OptionalJobs

func newDominance(s *shop.Shop, c *space.Changeovers) *dominance {
	d := &dominance{shop: s, classes: c.Classes()}
	if c.IsSmall() {
		for a := range d.classes {
			for b := range d.classes {
				d.handicap = append(d.handicap, handicapOf(s, c, a, b))
			}
		}
	}
	if s.Within(delayHasAPrice) && !s.IsBottleneck() && !s.CountsLateJobs() {
		d.priceDelays()
	}
	return d
}

func handicapOf(s *shop.Shop, c *space.Changeovers, a, b int) (h handicap) {
	for j := range s.Jobs {
		h.time = max(h.time, c.Setup[a][j]-c.Setup[b][j])
		h.cost = max(h.cost, c.Cost[a][j]-c.Cost[b][j])
	}
	if !s.IsBottleneck() {
		h.cost = max(h.cost, s.Closing(c.Last[a], 0)-s.Closing(c.Last[b], 0))
	} else if c.Last[a] != shop.First && c.Last[b] != shop.First {
		h.time = max(h.time, s.ClosingSetup(c.Last[a])-s.ClosingSetup(c.Last[b]))
	}
	if h.time > 0 && s.Uses(shop.SetupAfterRelease) {
		h.cost = incomparable // Being free sooner does not begin the setup sooner.
	}
	return h
}

func (d *dominance) priceDelays() {
	rates := make([]int64, len(d.shop.Jobs))
	var total int64
	for j, job := range d.shop.Jobs {
		rates[j] = core.AddSat(job.Weight, job.Holding)
		total = core.AddSat(total, rates[j])
	}
	if total < math.MaxInt64 {
		d.rates = jobset.NewSums(rates)
	}
}

// delayCost is the most that each unit of delay can cost the jobs left, or unpriced.
func (d *dominance) delayCost(left jobset.Wide) int64 {
	if d.rates == nil {
		return unpriced
	}
	return d.rates.Of(left)
}

// covers reports whether label a is as good as b, at each time at which b can end.
func (d *dominance) covers(a, b *label, delayCost int64) bool {
	saving := b.Least() - a.Least()
	if saving < 0 {
		return false
	}
	var h handicap
	if a.class != b.class {
		if d.handicap == nil {
			return false
		}
		h = d.handicap[int(a.class)*d.classes+int(b.class)]
		if saving < h.cost {
			return false
		}
	}
	free := d.shop.Calendar.Retreat(b.End, h.time)
	if a.Span == 0 {
		return isMadeUp(a.End-free, delayCost, saving-h.cost)
	}
	if a.End > free || h.time > 0 && d.shop.Uses(shop.Downtime) {
		return false
	}
	// The cost of a is convex and that of b linear, so the two ends decide.
	return a.At(free)+h.cost <= b.Cost && a.At(free+b.Span)+h.cost <= b.Least()
}

// isMadeUp reports whether a saving pays for a delay.
func isMadeUp(delay, delayCost, saving int64) bool {
	return delay <= 0 || delayCost != unpriced && core.MulSat(delay, delayCost) <= saving
}

// envelopes replaces the labels from first on, which are of one node, by the parts that
// no label of the same class beats. As in insert, they share their least bound.
func (w *worker) envelopes(list []label, first int) []label {
	w.pieces = append(w.pieces[:0], list[first:]...)
	slices.SortStableFunc(w.pieces, func(a, b label) int {
		return cmp.Or(cmp.Compare(a.class, b.class), cmp.Compare(a.End, b.End))
	})
	list = list[:first]
	for rest := w.pieces; len(rest) > 0; {
		size := 1
		for size < len(rest) && rest[size].class == rest[0].class {
			size++
		}
		least := slices.MinFunc(rest[:size], func(a, b label) int { return cmp.Compare(a.bound, b.bound) }).bound
		for k := range size {
			rest[k].bound = least
		}
		list = appendEnvelope(list, rest[:size])
		rest = rest[size:]
	}
	return list
}

// appendEnvelope appends the parts of some labels that are cheaper than all that end no
// later. The labels come by their ends, and it overwrites them.
func appendEnvelope(list, pieces []label) []label {
	base := len(list)
	// The pieces before active have begun, and those from waiting on have not.
	active, waiting := 0, 0
	level := int64(math.MaxInt64)
	for now := pieces[0].End; ; {
		for waiting < len(pieces) && pieces[waiting].End <= now {
			pieces[active] = pieces[waiting]
			active++
			waiting++
		}
		spent := func(l label) bool { return l.Last() < now || l.Least() >= level }
		active = len(slices.DeleteFunc(pieces[:active], spent))
		if active == 0 && waiting == len(pieces) {
			return list
		}
		if active == 0 {
			now = pieces[waiting].End
			continue
		}
		part, until := lowest(pieces[:active], now)
		if waiting < len(pieces) {
			until = min(until, pieces[waiting].End-1)
		}
		if part.At(until) < level {
			if part.At(now) >= level {
				now += (part.At(now)-level)/part.Gain + 1
			}
			part.Cut(now, until)
			level = part.Least()
			list = appendJoined(list, base, part)
		}
		now = until + 1
	}
}

// lowest returns the cheapest label at a time, and until when it stays so.
func lowest(active []label, now int64) (best label, until int64) {
	best = active[0]
	for _, l := range active[1:] {
		if l.At(now) < best.At(now) || l.At(now) == best.At(now) && l.Gain > best.Gain {
			best = l
		}
	}
	until = best.Last()
	for _, l := range active {
		if l.Gain > best.Gain {
			lead := (l.At(now) - best.At(now)) / (l.Gain - best.Gain)
			until = min(until, core.AddSat(now, lead))
		}
	}
	return best, until
}

// appendJoined appends a part, or lengthens the last one after base if it is of the same order.
func appendJoined(list []label, base int, part label) []label {
	if len(list) > base {
		last := &list[len(list)-1]
		if last.history == part.history && last.job == part.job && last.Join(&part.Piece) {
			return list
		}
	}
	return append(list, part)
}
