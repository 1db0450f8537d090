package biasedtardiness

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// MPR is the minimum penalty rate heuristic of section 3, in O(n²). It is the
// printed algorithm with the guard of erratum M2, and has no guarantee: the
// paper's ratio of 2 is false (M1, M3).
func MPR(ctx context.Context, in *problems.BiasedTardiness, opts core.Options) (problems.Solution, error) {
	trace := newTrace(in, opts)
	order, err := mpr(in, core.NewMeter(ctx, opts), trace)
	if err != nil {
		return problems.Solution{}, err
	}
	sol := solution(in, order, 0)
	sol.Trace = trace
	return sol, nil
}

// mpr builds the main sequence G backwards by least θ. The secondary sequence Ĝ
// is the cheapest that leaves G for one job that fills the rest of the tardy period.
func mpr(in *problems.BiasedTardiness, meter *core.Meter, trace map[string]string) ([]int, error) {
	open := endingWith(in, nil)
	var main, secondary []int // last job first
	var mainCost int64
	secondaryCost := int64(math.MaxInt64)
	for tardiness := overrun(in); tardiness > 0; {
		if err := meter.Spend(14 * len(open)); err != nil {
			return nil, err
		}
		if trace != nil {
			trace[fmt.Sprintf("theta.%d", len(open))] = formatThetas(in, open, tardiness)
		}
		next, filler := -1, -1
		var nextCost, nextSpan int64
		for at, j := range open {
			job := in.Jobs[j]
			if job.Time == 0 {
				continue // θ is infinite
			}
			// θ is cost/span.
			cost := penalty(job, tardiness)
			span := min(job.Time, tardiness)
			if span == tardiness && mainCost+cost < secondaryCost {
				filler, secondaryCost = j, mainCost+cost
			}
			order := core.CmpProducts(cost, nextSpan, nextCost, span)
			if next < 0 || order < 0 || order == 0 && job.Time < in.Jobs[open[next]].Time {
				next, nextCost, nextSpan = at, cost, span
			}
		}
		if filler >= 0 {
			secondary = append(slices.Clone(main), filler)
		}
		main = append(main, open[next])
		mainCost += nextCost
		tardiness -= in.Jobs[open[next]].Time
		open = slices.Delete(open, next, next+1)
	}

	g, gHat := sortTardy(in, main), sortTardy(in, secondary)
	z, zHat := totalPenalty(in, g), totalPenalty(in, gHat)
	if trace != nil {
		trace["main.unsorted"] = formatSequence(in, endingWith(in, main))
		trace["main.sequence"] = formatSequence(in, g)
		trace["main.penalty"] = strconv.FormatInt(z, 10)
		trace["secondary.sequence"] = formatSequence(in, gHat)
		trace["secondary.penalty"] = strconv.FormatInt(zHat, 10)
	}
	if z <= zHat {
		return g, nil
	}
	return gHat, nil
}

// sortTardy is steps 7 and 8. As printed, it sorts the straddling job too.
func sortTardy(in *problems.BiasedTardiness, tardy []int) []int {
	tardy = slices.Clone(tardy)
	slices.SortStableFunc(tardy, func(a, b int) int { return compareRates(in.Jobs[a], in.Jobs[b]) })
	return endingWith(in, tardy)
}

func formatThetas(in *problems.BiasedTardiness, open []int, tardiness int64) string {
	thetas := make([]string, len(open))
	for i, j := range open {
		theta := math.Inf(1)
		if job := in.Jobs[j]; job.Time > 0 {
			theta = float64(penalty(job, tardiness)) / float64(min(job.Time, tardiness))
		}
		thetas[i] = fmt.Sprintf("%s:%.2f", in.JobID(j), theta)
	}
	return strings.Join(thetas, " ")
}
