package ontime

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// findMultipliers returns, for each group, the multiplier that gives the best
// Lagrangian bound. They fall from group to group, and only after a due date that
// binds. Floating point is safe here, because any that do not rise give a valid bound.
//
// The due dates are nested, so bisection solves the dual to the last bit in 63
// rounds. Subgradient ascent would only approach it.
func findMultipliers(meter *core.Meter, groups []Group) ([]float64, error) {
	known := make([]loads, len(groups))
	for g := range known {
		known[g] = unknownLoads
	}
	multipliers := make([]float64, len(groups))
	d := dual{meter: meter}
	// Positive floats are in the order of their bit patterns.
	err := d.bisect(groups, known, multipliers, 0, math.Float64bits(0x1p-64), math.Float64bits(0x1p62))
	return multipliers, err
}

// dual solves the Lagrangian dual. A group's demand is the early jobs that
// minimise its charge at a multiplier.
type dual struct {
	meter *core.Meter
	// demanded is work space.
	demanded []Job
}

// loads is the time that a group's demand takes at the ends of its interval of
// multipliers, and in the middle. Once the ends agree, which is soon, so does the middle.
type loads struct{ low, middle, high int64 }

// unknownLoads has ends that agree with no load, nor with each other.
var unknownLoads = loads{low: -1, high: -2}

// bisect finds the multipliers of groups that start at the given time, between two
// bit patterns. At the middle one, the prefix that overruns its due date most needs
// higher multipliers, and the rest does not.
func (d *dual) bisect(groups []Group, known []loads, multipliers []float64, start int64, low, high uint64) error {
	if len(groups) == 0 || high-low <= 1 {
		for g := range multipliers {
			multipliers[g] = math.Float64frombits(high)
		}
		return nil
	}
	middle := low + (high-low)/2
	work := len(groups)
	now := start
	var worst overrun
	for g := range groups {
		group := &groups[g]
		load := &known[g]
		if load.low == load.high {
			load.middle = load.low
		} else {
			load.middle = d.load(group, math.Float64frombits(middle))
			work += len(group.Jobs)
		}
		now += load.middle
		worst.note(g, now-group.Due)
	}
	if err := d.meter.Spend(loadSteps * work); err != nil {
		return err
	}

	split := worst.prefix
	for g := range known[:split] {
		known[g].low = known[g].middle
	}
	for g := split; g < len(known); g++ {
		known[g].high = known[g].middle
	}
	if err := d.bisect(groups[:split], known[:split], multipliers[:split], start, middle, high); err != nil {
		return err
	}
	if split > 0 {
		start = groups[split-1].Due
	}
	return d.bisect(groups[split:], known[split:], multipliers[split:], start, low, middle)
}

// overrun finds the prefix of the groups that ends furthest past its due date.
type overrun struct {
	// prefix is the number of its groups, and 0 if all are on time.
	prefix int
	by     int64
}

// note takes the lateness of group g.
func (o *overrun) note(g int, lateness int64) {
	if lateness > o.by {
		*o = overrun{prefix: g + 1, by: lateness}
	}
}

// roughGain is what a job saves by being early. The conversion of the product keeps
// the compiler from fusing it with the difference, so that all machines agree.
func roughGain(job Job, multiplier float64) float64 {
	return float64(job.Weight) - float64(multiplier*float64(job.Time))
}

// load is the time that the group's demand takes.
func (d *dual) load(group *Group, multiplier float64) int64 {
	if group.Need > 0 {
		return group.load(d.demand(*group, multiplier))
	}
	// The same without listing the jobs.
	time := group.Setup
	var total float64
	for _, job := range group.Jobs {
		if gain := roughGain(job, multiplier); gain > 0 {
			time += job.Time
			total += gain
		}
	}
	if total <= multiplier*float64(group.Setup) {
		return 0
	}
	return time
}

// demand returns the group's demand, which is valid until the next call.
func (d *dual) demand(group Group, multiplier float64) []Job {
	d.demanded = d.demanded[:0]
	var total float64
	for _, job := range group.Jobs {
		if gain := roughGain(job, multiplier); gain > 0 {
			d.demanded = append(d.demanded, job)
			total += gain
		}
	}
	if len(d.demanded) < group.Need {
		d.demanded = append(d.demanded[:0], group.Jobs...)
		slices.SortFunc(d.demanded, func(a, b Job) int {
			return cmp.Compare(roughGain(b, multiplier), roughGain(a, multiplier))
		})
		return d.demanded[:group.Need]
	}
	paysForSetup := total > multiplier*float64(group.Setup)
	if group.Need == 0 && !paysForSetup {
		return nil
	}
	return d.demanded
}
