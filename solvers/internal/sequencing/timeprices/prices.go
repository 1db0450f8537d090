// Package timeprices bounds a sum at any size, by relaxing the machine's capacity
// (Fisher, 1973): each job runs when it likes, and pays a price for the time it uses.
//
// Invariant: no price is negative. In a schedule no two jobs share a moment, so
// together they pay at most the price of all time. The sum of each job's least
// penalty and payment, less that price, is therefore a lower bound.
//
// Time is rounded to ticks, and the price is constant in a cell of ticks. That is safe:
// a job's length is rounded down, and it has its least penalty within a tick. A setup
// counts only where a job is alone in its family, and then as the shortest.
package timeprices

import (
	"math"
	"math/bits"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// Method raises the bound, and seldom proves an optimum.
var Method = proof.Method{
	Scope: shop.Scope{
		Objectives: []problems.Kind{
			problems.KindWeightedTardiness, problems.KindEarlinessTardiness,
			problems.KindCompletionTime, problems.KindTardyJobs,
		},
		Features: shop.Releases | shop.Setups | shop.SetupMatrix | shop.Earliness | shop.ZeroTimes,
	},
	Run: boundByPrices,
}

// prices is the relaxation.
type prices struct {
	*proof.Proof
	scale proof.Scale
	// A tick is 2^tickBits units of time, and a cell 2^cellBits ticks.
	tickBits, cellBits int
	horizon            int64
	// length is each job's time in ticks, with a setup that it always needs.
	length []int64
	// price is for each tick of a cell, and before for all ticks before the cell.
	price, before []int64
	// excess is the work in each cell beyond its length.
	excess []float64
}

// boundByPrices raises the bound on ever finer cells. The local search has a turn
// after each, so that an early time limit finds both under way.
func boundByPrices(s *proof.Proof) error {
	n := int64(len(s.Shop.Jobs))
	if err := s.Meter.Fits(n, 8); err != nil {
		return err
	}
	p, stride := newPrices(s)
	for cells := int64(8); ; cells *= 2 {
		if err := p.climb(stride); err != nil || s.Proven() {
			return err
		}
		if cells >= min(512, 4*n) || cells*n > 2<<20 || p.cellBits == 0 {
			return nil
		}
		if cells == 64 {
			if err := s.Improve(1); err != nil {
				return err
			}
		}
		stride = float64(slices.Max(p.price))/float64(8*len(p.price)) + 1
		p.split()
	}
}

// newPrices also returns a first step for the prices.
func newPrices(s *proof.Proof) (p *prices, stride float64) {
	p = &prices{Proof: s, tickBits: max(bits.Len64(uint64(s.Shop.Horizon))-28, 0), length: make([]int64, len(s.Shop.Jobs))}
	p.horizon = s.Shop.Horizon >> p.tickBits
	p.cellBits = max(bits.Len64(uint64(p.horizon))-3, 0)
	p.price = make([]int64, p.horizon>>p.cellBits+1)
	entry := proof.EntrySetups(s.Shop)
	members := s.Shop.FamilySizes()
	var charges, penalties float64
	for j, job := range s.Shop.Jobs {
		if members[job.Family] == 1 {
			job.Time += entry[job.Family]
		}
		p.length[j] = job.Time >> p.tickBits
		penalties += float64(s.Shop.Penalty(j, 0)) + float64(s.Shop.Penalty(j, s.Shop.Horizon))
		if s.Shop.Objective == problems.KindTardyJobs {
			charges += float64(job.Weight)
		} else {
			charges += float64(float64(job.Weight+job.Earliness) * float64(s.Shop.Horizon))
		}
	}
	_, exponent := math.Frexp(charges + penalties + 1)
	p.scale = proof.Scale(54 - exponent)
	return p, math.Ldexp(charges, int(p.scale)) / float64(p.horizon+1) / 64
}

// split halves the cells, and smooths the prices.
func (p *prices) split() {
	p.cellBits--
	finer := make([]int64, p.horizon>>p.cellBits+1)
	for k := range finer {
		neighbour := min(max(k/2+2*(k%2)-1, 0), len(p.price)-1)
		finer[k] = (3*p.price[k/2] + p.price[neighbour]) / 4
	}
	p.price = finer
}

// climb moves the difference in price between each cell and the next, up if the
// cells so far hold too much work. Each has a step of its own, which grows while it
// keeps its direction (Riedmiller and Braun, 1993).
func (p *prices) climb(stride float64) error {
	cells := len(p.price)
	p.before = make([]int64, cells)
	p.excess = make([]float64, cells)
	steps := make([]float64, cells)
	best := slices.Clone(p.price)
	bestValue := int64(math.MinInt64)
	dearest := float64((1 << 60) / (p.horizon + 1))
	for range 50 {
		value, err := p.bound()
		if err != nil {
			return err
		}
		p.Raise(p.scale.Down(value))
		if value > bestValue {
			bestValue = value
			copy(best, p.price)
		}
		var backlog, shift float64
		for k, excess := range p.excess {
			backlog += excess
			switch {
			case backlog <= 0 && p.price[k] == 0:
				backlog = 0
				steps[k] = 0
			case steps[k] == 0:
				steps[k] = math.Copysign(stride, backlog)
			case (steps[k] > 0) == (backlog > 0):
				steps[k] *= 1.2
			default:
				steps[k] *= -0.6
			}
		}
		for k, old := range slices.Backward(p.price) {
			if steps[k] != 0 {
				p.price[k] = int64(max(0, min(float64(old)+shift+steps[k], dearest)))
			}
			shift = float64(p.price[k] - old)
		}
	}
	p.price = best
	return nil
}

// charge is the price of all ticks before one.
func (p *prices) charge(tick int64) int64 {
	k := tick >> p.cellBits
	return p.before[k] + p.price[k]*(tick-k<<p.cellBits)
}

// bound returns the scaled bound at the prices, and sets the excess.
func (p *prices) bound() (int64, error) {
	width := int64(1) << p.cellBits
	for k := range p.price {
		p.excess[k] = -float64(min(width, p.horizon-int64(k)*width))
		if k > 0 {
			p.before[k] = p.before[k-1] + p.price[k-1]*width
		}
	}
	var total int64
	for j, length := range p.length {
		if err := p.Spend(24 * len(p.price)); err != nil {
			return 0, err
		}
		end, cost := p.cheapest(j)
		total = core.AddSat(total, cost)
		for from := end - length; from < end; {
			k := from >> p.cellBits
			to := min((k+1)*width, end)
			p.excess[k] += float64(to - from)
			from = to
		}
	}
	return total - p.charge(p.horizon), nil
}

// cheapest returns the best tick for a job to end in, and its cost there. That cost
// is linear but around the due date and where the job's start or end changes cell.
func (p *prices) cheapest(j int) (end, cost int64) {
	job := &p.Shop.Jobs[j]
	length := p.length[j]
	soonest := max((job.Release+job.Time)>>p.tickBits, length)
	due := job.Due >> p.tickBits
	cost = math.MaxInt64
	// try reports whether a later tick may be better.
	try := func(tick int64) bool {
		from := tick << p.tickBits
		penalty := p.scale.Up(p.Shop.LeastPenalty(j, from, from+1<<p.tickBits-1))
		if c := penalty + p.charge(tick) - p.charge(tick-length); c < cost {
			end = tick
			cost = c
		}
		return tick <= due || penalty < cost
	}
	for _, tick := range [...]int64{due, due - 1, due + 1, soonest, p.horizon} {
		try(min(max(tick, soonest), p.horizon))
	}
	width := int64(1) << p.cellBits
	for _, offset := range [...]int64{0, length} {
		for tick := soonest + (offset-soonest)&(width-1); tick <= p.horizon; tick += width {
			if !try(tick) {
				break
			}
		}
	}
	return end, cost
}
