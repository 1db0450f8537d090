package compare

import (
	"cmp"
	"fmt"
	"math/big"
	"strings"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/results"
)

// answer is what the judgement of quality needs of a record.
type answer struct {
	claim
	seconds, timeLimit     float64
	peakBytes, memoryLimit int64
	work, workLimit        float64
	workUnits              int
	cutBy                  problems.Limit
	// byMachine marks a run that the clock or the system ended.
	byMachine bool
	message   string
	// seeds is nil unless the answer stands for several seeds, each with a schedule.
	seeds *seedSummary
	// byChance marks an answer from other seeds than the one it is compared with.
	byChance bool
}

type claim struct {
	status           problems.Status
	cutOff           bool
	objective, bound int64
	decimals         int
}

func answerOf(r results.Record) answer {
	a := answer{
		claim: claim{status: r.Status, bound: r.LowerBound, decimals: r.CostDecimals}, message: r.Message,
		seconds: r.Seconds, timeLimit: r.TimeLimit, peakBytes: r.PeakBytes, memoryLimit: r.MemoryLimit,
		work: r.Work, workLimit: r.WorkLimit, workUnits: r.WorkUnits, cutBy: r.CutBy, byMachine: analysis.CutByMachine(&r),
	}
	a.cutOff = r.CutOff || r.Status == problems.StatusTimeout || r.Status == problems.StatusMemout || r.SkippedAfter != ""
	if r.Objective != nil {
		a.objective = *r.Objective
	}
	return a
}

func (a answer) value(scaled int64) *big.Rat {
	unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(a.decimals)), nil)
	return new(big.Rat).SetFrac(big.NewInt(scaled), unit)
}

// cost is the objective, or its mean over the seeds.
func (a answer) cost() *big.Rat {
	if a.seeds != nil {
		return a.seeds.mean
	}
	return a.value(a.objective)
}

func (a answer) cheapest() int64 {
	if a.seeds != nil {
		return a.seeds.least
	}
	return a.objective
}

func (a answer) proven() bool {
	return a.status == problems.StatusOptimal || a.status == problems.StatusInfeasible
}

func (a answer) answered() bool { return a.proven() || a.status.HasSchedule() }

// worseThan orders the repeats of one case.
func (a answer) worseThan(b answer) bool {
	return cmp.Or(
		compareBools(a.status.Failed(), b.status.Failed()), compareBools(b.answered(), a.answered()),
		cmp.Compare(a.objective, b.objective), compareBools(b.proven(), a.proven()),
		compareBools(a.cutOff, b.cutOff), cmp.Compare(a.seconds, b.seconds),
	) > 0
}

func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return 1
	}
	return -1
}

func (a answer) String() string {
	s := string(a.status)
	if a.status.HasSchedule() {
		if a.seeds == nil {
			s += " " + decimal.Format(a.objective, a.decimals)
		} else {
			mean := strings.TrimSuffix(strings.TrimRight(a.seeds.mean.FloatString(a.decimals+3), "0"), ".")
			s += fmt.Sprintf(" %s, mean of %d seeds", mean, a.seeds.count)
		}
		if a.cutOff {
			s += ", cut off"
		}
	}
	return s
}
