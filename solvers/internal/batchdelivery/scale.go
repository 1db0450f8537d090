package batchdelivery

import (
	"math/bits"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// Scaled costs add up to less than 2^costBits, scaled times to less than
// 2^timeBits, and a multiplier times a time is at most 2^productBits.
const (
	costBits    = 50
	timeBits    = 36
	productBits = 60
)

// scale is the fixed point in which bounds are worked out exactly. It rounds
// times and costs down, which only relaxes the problem.
type scale struct {
	up, down, timeDown uint
	// ceiling is the cost of a known schedule: no greater cost needs telling apart.
	ceiling int64
}

func newScale(g *graph, ceiling int64) scale {
	total := core.MulSat(min(g.cost, ceiling), int64(g.nodes())+1)
	for _, job := range g.jobs {
		total = core.AddSat(total, min(job.weight, ceiling))
	}
	excess := bits.Len64(uint64(max(total, ceiling))) - costBits
	return scale{
		up:       uint(max(-excess, 0)),
		down:     uint(max(excess, 0)),
		timeDown: uint(max(bits.Len64(uint64(g.due(g.nodes()-1)))-timeBits, 0)),
		ceiling:  ceiling,
	}
}

// ofCost scales a cost. The masks spare the compiler its checks of the shifts.
func (s *scale) ofCost(cost int64) int64 { return min(cost, s.ceiling) << (s.up & 63) >> (s.down & 63) }

func (s *scale) ofTime(time int64) int64 { return time >> (s.timeDown & 63) }

// toCost returns the least cost that a scaled bound allows.
func (s *scale) toCost(bound int64) int64 {
	return core.CeilDiv(min(max(bound, 0), s.ofCost(s.ceiling)), 1<<s.up) << s.down
}

// multipliers returns 0 and up to 2·count other multipliers of time, rising. For
// given batches the best are among the jobs' ratios of weight to time, so it takes
// quantiles of those. Trading time for whole batches needs lower ones, so it
// fills the gaps from a little below one delivery for all of the time.
func (s *scale) multipliers(g *graph, count int) []int64 {
	horizon := max(s.ofTime(g.due(g.nodes()-1)), 1)
	ratios := make([]int64, len(g.jobs))
	for k, job := range g.jobs {
		ratio := core.CeilDiv(s.ofCost(job.weight), max(s.ofTime(job.time), 1))
		ratios[k] = min(ratio, (1<<productBits)/horizon)
	}
	slices.Sort(ratios)
	multipliers := []int64{0}
	filler := max(s.ofCost(g.cost)/horizon/2, ratios[0]>>16, 1)
	fillers := count
	for i := range count {
		quantile := ratios[int64(i)*int64(len(ratios)-1)/int64(max(count-1, 1))]
		for ; filler < quantile && fillers > 0; fillers-- {
			multipliers = append(multipliers, filler)
			filler += filler/2 + 1
		}
		multipliers = append(multipliers, quantile)
		filler = max(filler, quantile+quantile/2)
	}
	return slices.Compact(multipliers)
}
