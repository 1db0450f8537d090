// Package familytardy minimises the weight of tardy jobs in families with setup
// times and due dates. Apart from Exact and Approx, the algorithms are those of
// E. Erel and J. B. Ghosh, "Batch scheduling to minimize the weighted number of
// tardy jobs", Computers & Industrial Engineering 53 (2007) 394–400.
//
// Read dp.go first: the schemes are that program with trimmed states. A group is
// a family as package ontime sees it.
package familytardy

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/ontime"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

// groupsOf returns the families that have jobs, by due date. It keeps their jobs in
// the given slice, which has a place for each.
func groupsOf(in *problems.FamilyTardy, jobs []ontime.Job) []ontime.Group {
	groups := make([]ontime.Group, len(in.Families))
	if len(groups) == 1 {
		// A knapsack takes only a few times as long as the counting sort would.
		for j, job := range in.Jobs {
			jobs[j] = ontime.Job{ID: j, Time: job.Time, Weight: job.Weight}
		}
		groups[0].Jobs = jobs
	} else {
		sizes := make([]int, len(groups))
		for _, job := range in.Jobs {
			sizes[job.Family]++
		}
		for f, size := range sizes {
			groups[f].Jobs = jobs[:0:size]
			jobs = jobs[size:]
		}
		for j, job := range in.Jobs {
			groups[job.Family].Jobs = append(groups[job.Family].Jobs, ontime.Job{ID: j, Time: job.Time, Weight: job.Weight})
		}
	}
	for f, family := range in.Families {
		group := &groups[f]
		group.Setup = family.Setup
		group.Due = family.Due
		if family.MaxTardy != nil {
			group.Need = int(max(0, int64(len(group.Jobs))-*family.MaxTardy))
		}
	}
	groups = slices.DeleteFunc(groups, func(g ontime.Group) bool { return len(g.Jobs) == 0 })
	slices.SortStableFunc(groups, func(a, b ontime.Group) int { return cmp.Compare(a.Due, b.Due) })
	return groups
}

// program is one solve by the paper's dynamic programs.
type program struct {
	in     *problems.FamilyTardy
	groups []ontime.Group
	meter  *core.Meter
	counts states.Counts
	// lower is the best lower bound so far.
	lower int64
	// figures holds those beside the counts.
	figures map[string]int64
}

// newProgram indexes the jobs of each family by time per weight, as in section 2.
// jobSteps is the work of grouping a job and of placing it in the schedule.
const jobSteps = 60

func newProgram(ctx context.Context, in *problems.FamilyTardy, opts core.Options) *program {
	p := &program{
		in:      in,
		groups:  groupsOf(in, make([]ontime.Job, len(in.Jobs))),
		meter:   core.NewMeter(ctx, opts),
		figures: map[string]int64{},
	}
	p.meter.Charge(2*core.SortSteps(len(p.groups)) + jobSteps*len(in.Jobs))
	for _, group := range p.groups {
		p.meter.Charge(2 * core.SortSteps(len(group.Jobs)))
		slices.SortStableFunc(group.Jobs, func(a, b ontime.Job) int {
			if a.Weight == 0 || b.Weight == 0 {
				return cmp.Compare(b.Weight, a.Weight)
			}
			return core.CmpProducts(a.Time, b.Weight, b.Time, a.Weight)
		})
	}
	return p
}

// unlimited runs an algorithm that knows no limit on tardy jobs, and refuses an
// instance in which such a limit is below the size of its family.
func unlimited(ctx context.Context, in *problems.FamilyTardy, opts core.Options,
	algorithm func(*program) (*ontime.Selection, error),
) (problems.Solution, error) {
	p := newProgram(ctx, in, opts)
	for _, group := range p.groups {
		if group.Need > 0 {
			family := in.Jobs[group.Jobs[0].ID].Family
			return problems.Solution{}, fmt.Errorf("%w: it cannot honour the max_tardy of family %q; dp, exact and approx can",
				core.ErrRefused, in.Families[family].ID)
		}
	}
	chosen, err := algorithm(p)
	return p.solution(chosen), err
}

func (p *program) sweep(rule ontime.Rule) (*ontime.Selection, error) {
	return ontime.Sweep(p.meter, &p.counts, p.groups, rule)
}

// noteBounds records the present lower bound and this upper one as the paper's LB and UB.
func (p *program) noteBounds(upper int64) {
	p.figures[core.FigureLB] = p.lower
	p.figures[core.FigureUB] = upper
}

// solution has the bound and the figures even if nothing was chosen.
func (p *program) solution(chosen *ontime.Selection) problems.Solution {
	sol := problems.Solution{Status: problems.StatusNone, LowerBound: p.lower}
	if chosen != nil {
		schedule, cost := p.sequence(chosen)
		sol = core.Bounded(schedule, cost, p.lower)
	}
	sol.Figures = p.counts.Figures()
	maps.Copy(sol.Figures, p.figures)
	return sol
}

func (p *program) sequence(chosen *ontime.Selection) (problems.Schedule, int64) {
	early := make([]bool, p.in.Len())
	for _, id := range chosen.Early {
		early[id] = true
	}
	return sequence(p.groups, early)
}
