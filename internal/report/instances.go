package report

import (
	"iter"
	"math"
	"slices"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/table"
)

// instanceColumn is a column of a table with a row for each instance.
type instanceColumn struct {
	header string
	// measure is "cost", "gap" or "time" in a solver's columns, for the page to choose by.
	measure string
	cell    func(*analysis.Instance) table.Cell
}

// contender is the solvers of all problems that have one label, and so one column.
type contender struct {
	label   string
	solvers []*analysis.Solver
	// varies is set if its repeats on some instance differ in cost.
	varies bool
}

func (r *Report) contenders() []*contender {
	var all []*contender
	byLabel, bySolver := map[string]*contender{}, map[*analysis.Solver]*contender{}
	for pool := range r.pools {
		for _, s := range pool.Solvers {
			c := byLabel[s.Label()]
			if c == nil {
				c = &contender{label: s.Label()}
				all, byLabel[c.label] = append(all, c), c
			}
			c.solvers, bySolver[s] = distinct(append(c.solvers, s)), c
		}
	}
	for in := range r.data.Instances {
		for _, o := range in.Outcomes {
			if len(o.Runs) > 1 && slices.ContainsFunc(o.Runs, func(run *analysis.Run) bool { return run.Objective != o.Worst.Objective }) {
				bySolver[o.Solver].varies = true
			}
		}
	}
	return all
}

// column is empty where the solver has not run.
func (c *contender) column(suffix, measure string, cell func(*analysis.Instance, *analysis.Outcome) table.Cell) instanceColumn {
	return instanceColumn{c.label + suffix, measure, func(in *analysis.Instance) table.Cell {
		for _, s := range c.solvers {
			if o := in.Outcome(s); o != nil {
				return cell(in, o)
			}
		}
		return table.Cell{}
	}}
}

func (c *contender) costColumns() []instanceColumn {
	if !c.varies {
		return []instanceColumn{c.column(" cost", "cost", bestCostCell)}
	}
	return []instanceColumn{c.column(" best", "cost", bestCostCell), c.column(" mean", "cost", meanCostCell), c.column(" worst", "cost", worstCostCell)}
}

// runCostCell is the cost, marked if it reaches the best value, or else what became of the run.
func runCostCell(in *analysis.Instance, run *analysis.Run) table.Cell {
	switch {
	case run.Status.Failed():
		return table.Text(string(run.Status)).With(table.Bad)
	case !run.Status.HasSchedule():
		return table.Text(string(run.Status)).With(table.Warn)
	case in.Best().Within(run.Objective, 0):
		return costCell(in, run.Objective).With(table.Good)
	}
	return costCell(in, run.Objective)
}

func bestCostCell(in *analysis.Instance, o *analysis.Outcome) table.Cell {
	if run := o.Cheapest(); run != nil {
		return runCostCell(in, run)
	}
	return runCostCell(in, o.Worst)
}

func meanCostCell(in *analysis.Instance, o *analysis.Outcome) table.Cell {
	return meanCell(in, o.Cost)
}

func meanCell(in *analysis.Instance, mean float64) table.Cell {
	digits := in.Decimals + 1
	if in.Jobs == 0 {
		digits = min(digits, 3)
	}
	return table.Fixed(mean/math.Pow10(int(in.Decimals)), digits)
}

func worstCostCell(in *analysis.Instance, o *analysis.Outcome) table.Cell {
	return runCostCell(in, worstRun(o))
}

func worstRun(o *analysis.Outcome) *analysis.Run {
	worst := o.Worst
	for _, run := range o.Runs {
		if worst.Status.HasSchedule() && run.Objective > worst.Objective {
			worst = run
		}
	}
	return worst
}

func timeCell(_ *analysis.Instance, o *analysis.Outcome) table.Cell {
	if !o.Worst.Finished() {
		return millisCell(o.Effort).With(table.Warn)
	}
	return millisCell(o.Effort)
}

func knownCell(in *analysis.Instance, cost analysis.Cost) table.Cell {
	if !cost.Known {
		return table.Cell{}
	}
	return costCell(in, cost.Value)
}

// namingColumns tell the instances apart.
func (r *Report) namingColumns() []instanceColumn {
	columns := []instanceColumn{{"instance", "", func(in *analysis.Instance) table.Cell { return table.Text(in.Name) }}}
	if slices.ContainsFunc(r.data.Testbeds, func(t *analysis.Testbed) bool { return t.Problem != r.data.Testbeds[0].Problem }) {
		columns = append(columns, instanceColumn{"problem", "", func(in *analysis.Instance) table.Cell { return table.Text(string(in.Origin.Problem)) }})
	}
	if slices.ContainsFunc(r.data.Origins, func(o *analysis.Origin) bool { return o.Instances[0].Jobs > 0 }) {
		columns = append(columns, instanceColumn{"jobs", "", func(in *analysis.Instance) table.Cell { return countCell(in.Jobs) }})
	}
	return columns
}

func (r *Report) instanceColumns() []instanceColumn {
	columns := append(r.namingColumns(),
		instanceColumn{"best value", "", func(in *analysis.Instance) table.Cell {
			best := in.Best()
			return knownCell(in, analysis.Cost{Value: best.Value, Known: best.Kind != analysis.NoBest})
		}},
		instanceColumn{"which is", "", func(in *analysis.Instance) table.Cell {
			if in.Reference.Kind == analysis.Infeasible {
				return table.Text(in.Reference.Kind.String())
			}
			return table.Text(in.Best().Kind.String())
		}},
		instanceColumn{"lower bound", "", func(in *analysis.Instance) table.Cell {
			return knownCell(in, analysis.Cost{Value: in.Reference.Value, Known: in.Reference.Kind < analysis.NoReference})
		}})
	for _, c := range r.solvers {
		columns = append(append(columns, c.costColumns()...),
			c.column(" gap %", "gap", func(in *analysis.Instance, o *analysis.Outcome) table.Cell { return gapCell(in.Gaps(o.Solver).Mean) }),
			c.column(" "+r.effort.milli, "time", timeCell))
	}
	return columns
}

func (r *Report) instancesTable() table.Table {
	t := table.Table{Name: "instances", Title: "Instances by solvers", Notes: []string{
		gapNote, "Green: the cost reaches the best value. Yellow: no schedule, or a time that a limit cut short. " +
			"With repeats, the gap is their mean and the " + r.effort.name + " their median.",
	}}
	fill(&t, r.columns, r.data.Instances)
	return t
}

// fill streams a row for each instance.
func fill(t *table.Table, columns []instanceColumn, instances iter.Seq[*analysis.Instance]) {
	count := 0
	for range instances {
		count++
	}
	for _, c := range columns {
		t.Header = append(t.Header, c.header)
	}
	t.Stream(func(yield func([]table.Cell) bool) {
		row := make([]table.Cell, len(columns))
		for in := range instances {
			for i, c := range columns {
				row[i] = c.cell(in)
			}
			if !yield(row) {
				return
			}
		}
	}, count, pageRows)
}
