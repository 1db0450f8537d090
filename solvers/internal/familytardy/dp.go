// Erel and Ghosh's dynamic program, which is ontime.Sweep with no thinning.
//
// Invariant. After each job, every feasible partial schedule is matched by a state
// that ends no later and costs no more. ontime/sweep.go says why dominance is safe.
//
// Bound. The only other pruning is by the caller's upper bound. A cost never falls, so
// the cheapest final state is optimal, and with none the optimum is above that bound.

package familytardy

import (
	"context"
	"fmt"
	"strings"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/ontime"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

// A trace shows no more stages, and no more triples of a stage.
const (
	tracedStages  = 100
	tracedTriples = 100
)

// DP is DP_MinSum of section 2: optimal, in O(n·min(total time, last due date,
// total weight)). A limit on tardy jobs (remark 3) multiplies that by the number
// of jobs that the family needs early. If opts.UpperBound is below the optimum,
// the status is none.
func DP(ctx context.Context, in *problems.FamilyTardy, opts core.Options) (problems.Solution, error) {
	p := newProgram(ctx, in, opts)
	if !ontime.Feasible(p.groups) {
		return problems.Solution{Status: problems.StatusInfeasible}, nil
	}
	rule := ontime.Rule{Limit: problems.MaxValue}
	if opts.UpperBound > 0 {
		rule.Limit = opts.UpperBound
	}
	var trace map[string]string
	if opts.Trace {
		trace = map[string]string{}
		rule.Watch = func(_, j int, lists []states.List, trail *states.Trail) {
			if len(trace) < tracedStages {
				trace[fmt.Sprintf("stage %d", len(trace)+1)] = triples(lists, trail, j+1)
			}
		}
	}
	chosen, err := p.sweep(rule)
	if chosen != nil {
		p.lower = chosen.Cost
	} else if err == nil {
		p.lower = rule.Limit + 1
	}
	sol := p.solution(chosen)
	sol.Trace = trace
	return sol, err
}

// triples writes the states as the T,n,W of the paper's Table 2, where n counts
// the early ones among the jobs of the family that are decided.
func triples(lists []states.List, trail *states.Trail, decided int) string {
	var words []string
	for _, list := range lists {
		for _, s := range list {
			if len(words) == tracedTriples {
				return strings.Join(words, " ") + " ..."
			}
			choices := trail.Choices(s)
			var early int
			for _, choice := range choices[len(choices)-decided:] {
				if choice == ontime.ChoiceEarly {
					early++
				}
			}
			words = append(words, fmt.Sprintf("%d,%d,%d", s.Time, early, s.Cost))
		}
	}
	return strings.Join(words, " ")
}
