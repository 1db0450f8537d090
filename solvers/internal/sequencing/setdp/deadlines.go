package setdp

import (
	"math"
	"math/bits"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
)

// deadlines is a backward program over all sets of a few jobs. It knows how late
// each set can begin if none of its jobs alone may cost as much as some order. It
// sees the tours through the setups, which the other bounds miss.
type deadlines struct {
	// upper is the cost of that order.
	upper   int64
	classes int
	// latest[set·classes+class] is the last time at which the job before the set, of
	// that class, may end. It is negative if there is none.
	latest []int64
}

// update fills the table for the incumbent, if it fits a fifth of the memory.
func (d *deadlines) update(s *proof.Proof, c *changes) error {
	shop, classes, sets := s.Shop, len(c.setup), 1<<len(s.Shop.Jobs)
	if d.upper == s.Upper || s.Meter.Fits(int64(sets*classes), 5*8) != nil {
		return nil
	}
	// The table is of no use until it is whole.
	latest := d.latest
	if *d = (deadlines{}); latest == nil {
		latest = make([]int64, sets*classes)
	}
	counted, setup := shop.Objective == problems.KindTardyJobs, c.setup
	if counted {
		setup = c.through(shop, func(int) bool { return true })
	}
	deadline, before := make([]int64, len(shop.Jobs)), make([][]int64, len(shop.Jobs))
	for j, job := range shop.Jobs {
		switch {
		case counted:
			deadline[j] = job.Due
		case shop.Objective == problems.KindMaxTardiness:
			deadline[j] = job.Due + s.Upper - 1
		case job.Weight == 0:
			deadline[j] = math.MaxInt64
		default:
			deadline[j] = job.Due + (s.Upper-1)/job.Weight
		}
		for _, row := range setup {
			before[j] = append(before[j], row[j])
		}
	}
	for set := range sets {
		if err := s.Spend(8 * classes); err != nil {
			return err
		}
		row, weight := latest[set*classes:][:classes], int64(0)
		fill(row, -1)
		for rest := uint(set); rest != 0; rest &= rest - 1 {
			j := bits.TrailingZeros(rest)
			job := &shop.Jobs[j]
			weight = core.AddSat(weight, job.Weight)
			if end := min(latest[(set^1<<j)*classes+c.class[j]], deadline[j]); end >= job.Release+job.Time {
				for class, setup := range before[j][:len(row)] {
					row[class] = max(row[class], end-job.Time-setup)
				}
			}
		}
		// In tardy-jobs the late jobs go last, and all others are on time.
		if set == 0 || counted && weight < s.Upper {
			fill(row, math.MaxInt64)
		}
	}
	*d = deadlines{s.Upper, classes, latest}
	return nil
}

func fill(row []int64, value int64) {
	for k := range row {
		row[k] = value
	}
}

// slack is how much later a job of a class could end before the jobs left.
func (d *deadlines) slack(left jobset.Set, class int, end int64) int64 {
	return d.latest[left.Index()*d.classes+class] - end
}
