package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/table"
)

// withValues yields the instances that have a published optimum or a best known value.
func (r *Report) withValues(yield func(*analysis.Instance) bool) {
	for in := range r.data.Instances {
		if known := in.Known(); (known.Optimum.Known || known.Value.Known) && !yield(in) {
			return
		}
	}
}

// standing is how the best schedule of the selected runs compares with the published value.
type standing uint8

const (
	matches standing = iota
	beats
	misses
	noSchedule
)

// stand returns that schedule's cost too. An optimum goes before a best known value.
func stand(in *analysis.Instance) (standing, analysis.Cost) {
	var ours analysis.Cost
	for _, o := range in.Outcomes {
		if run := o.Cheapest(); run != nil && (!ours.Known || run.Objective < ours.Value) {
			ours = analysis.Cost{Value: run.Objective, Known: true}
		}
	}
	if !ours.Known {
		return noSchedule, ours
	}
	return [...]standing{beats, matches, misses}[1+in.Published().Compare(ours.Value)], ours
}

func standingCell(in *analysis.Instance) table.Cell {
	switch s, _ := stand(in); {
	case s == beats && in.Known().Optimum.Known:
		return table.Text("below the optimum").With(table.Bad)
	case s == beats && in.Known().Found.Value < in.Known().Bound:
		return table.Text("beyond the published bound").With(table.Bad)
	case s == beats:
		return table.Text("better").With(table.Good)
	case s == matches:
		return table.Text("matches").With(table.Good)
	case s == misses:
		return table.Text("worse")
	}
	return table.Text("no schedule").With(table.Warn)
}

// publishedValues leaves out the solvers' own columns if they would not fit a page.
func (r *Report) publishedValues() table.Table {
	const mostSolverColumns = 24
	noun := r.valueNoun()
	t := table.Table{Name: "published-values", Title: "Our " + noun + "s beside the published values", Notes: []string{
		"The gap and the verdict set the best schedule of any solver and seed against the optimum, or without one against the best known value.",
	}}
	columns := r.namingColumns()
	for _, c := range []instanceColumn{
		{"published optimum", "", func(in *analysis.Instance) table.Cell { return valueCell(in, in.Known().Optimum) }},
		{"best known", "", func(in *analysis.Instance) table.Cell { return valueCell(in, in.BestKnownAsPublished()) }},
	} {
		for in := range r.withValues {
			if c.cell(in).Format != table.FormatEmpty {
				columns = append(columns, c)
				break
			}
		}
	}
	var own []instanceColumn
	for _, c := range r.solvers {
		own = append(own, c.valueColumns(noun)...)
	}
	if len(own) > mostSolverColumns {
		own = []instanceColumn{{"our best", "", func(in *analysis.Instance) table.Cell {
			_, ours := stand(in)
			return valueCell(in, ours)
		}}}
	}
	fill(&t, append(append(columns, own...), instanceColumn{"gap %", "", func(in *analysis.Instance) table.Cell {
		if _, ours := stand(in); ours.Known {
			return gapCell(in.Published().Gap(ours.Value))
		}
		return table.Cell{}
	}}, instanceColumn{"verdict", "", standingCell}), r.withValues)
	return t
}

// valueVerdicts counts what matches, for the optima and for the best known values.
func (r *Report) valueVerdicts() []table.Cell {
	var list []table.Cell
	for _, optima := range []bool{true, false} {
		var counts [noSchedule + 1]int
		total, reached := 0, map[*analysis.Solver]int{}
		for in := range r.withValues {
			if in.Known().Optimum.Known != optima {
				continue
			}
			s, _ := stand(in)
			total, counts[s] = total+1, counts[s]+1
			for _, o := range in.Outcomes {
				if run := o.Cheapest(); run != nil && in.Published().Compare(run.Objective) <= 0 {
					reached[o.Solver]++
				}
			}
		}
		if total == 0 {
			continue
		}
		what, tone := message.Count(total, "best known value"), table.Plain
		if optima {
			what = bestKinds([analysis.NoBest]int{analysis.BestPublishedOptimum: total})
		}
		if counts[matches] == total {
			tone = table.Good
		}
		beaten := ""
		if !optima || counts[beats] > 0 {
			beaten = fmt.Sprintf(", beat %d", counts[beats])
		}
		lacking := ""
		if counts[noSchedule] > 0 {
			lacking = fmt.Sprintf("; for %d no solver of the group has a schedule", counts[noSchedule])
		}
		list = append(list, table.Text(fmt.Sprintf("Of %s, our best schedules match %d%s and miss %d%s.%s",
			what, counts[matches], beaten, counts[misses], lacking, r.reachedBy(reached))).With(tone))
	}
	for _, caveat := range r.valueCaveats() {
		list = append(list, table.Text(caveat))
	}
	return list
}

func (r *Report) reachedBy(reached map[*analysis.Solver]int) string {
	var parts []string
	for _, c := range r.solvers {
		count := 0
		for _, s := range c.solvers {
			count += reached[s]
		}
		parts = append(parts, fmt.Sprintf("%s %d", c.label, count))
	}
	if len(parts) < 2 {
		return ""
	}
	return " Reached by: " + strings.Join(parts, ", ") + "."
}

// improved lists the instances whose best known value a selected run beat.
func (r *Report) improved() []*analysis.Instance {
	var list []*analysis.Instance
	for in := range r.withValues {
		if _, ours := stand(in); in.Improved() && ours == in.Known().Found {
			list = append(list, in)
		}
	}
	return list
}

// improvements returns the table of them all, and sentences that name the first few.
func (r *Report) improvements(improved []*analysis.Instance) (table.Table, []table.Cell) {
	const named = 10
	t := table.Table{
		Name: "improvements", Title: "Schedules that beat the best known value",
		Header: []string{"instance", "best known", "ours", "gap %", "proven optimal", "solver", "stored in"},
		Notes:  []string{"'schedbench show DIR INSTANCE' prints a stored schedule, and 'schedbench verify DIR' checks them all again."},
	}
	var news []table.Cell
	records := 0
	for _, in := range improved {
		known, proven, schedule := in.Known(), "no", r.schedules[in]
		was, now := valueCell(in, in.BestKnownAsPublished()), valueCell(in, known.Found)
		text := fmt.Sprintf("New best for %s: %s by %s, against the best known %s", in.Name, now, known.FoundBy.Label(), was)
		if in.Reference.IsOptimum() {
			proven, text = "yes", text+", and proven optimal"
		}
		t.Add(table.Text(in.Name), was, now.With(table.Good), gapCell(in.Best().Gap(known.Found.Value)), table.Text(proven), solverCell(known.FoundBy), table.Text(schedule.place))
		if schedule.place == "" {
			text += ". No schedule of that cost is stored."
		} else {
			text += fmt.Sprintf(". %s has a schedule of that cost: %s", schedule.place, showCommand(schedule.dir, in))
		}
		if in.Outdated() {
			continue
		}
		records++
		if records <= named {
			news = append(news, table.Text(text).With(table.Good))
		}
	}
	if more := records - named; more > 0 {
		news = append(news, table.Text(fmt.Sprintf("The table improvements has these and %d more.", more)).With(table.Good))
	}
	return t, news
}

// bestKnownTable is the literature's table with what the runs add, in the format
// that a config reads. A filter takes no row from it. Ambiguous counts the names
// that it leaves out because they stand for several instances.
func (r *Report) bestKnownTable() (t table.Table, ambiguous int) {
	t = table.Table{Name: "best-known", Header: []string{"instance", "value", "lower_bound"}}
	all := func(yield func(*analysis.Instance) bool) {
		for in := range r.data.Instances {
			if !yield(in) {
				return
			}
		}
		slices.Values(r.data.Hidden)(yield)
	}
	// Within one directory a name is unique, and unmatched rows have no instance.
	uses := map[string]int{}
	if len(r.data.Dirs) > 1 {
		for in := range all {
			if uses[in.Name]++; uses[in.Name] == 2 {
				ambiguous++
			}
		}
	}
	t.More = func(yield func([]table.Cell) bool) {
		row := make([]table.Cell, len(t.Header))
		for in := range all {
			value, bound := in.Updated()
			row[0], row[1], row[2] = table.Text(in.Name), knownCell(in, value), knownCell(in, analysis.Cost{Value: bound, Known: bound > 0})
			if uses[in.Name] < 2 && (value.Known || bound > 0) && !yield(row) {
				return
			}
		}
		for _, known := range r.data.UnmatchedKnown() {
			if uses[known.Instance] == 0 && !yield([]table.Cell{table.Text(known.Instance), table.Text(known.Value), table.Text(known.LowerBound)}) {
				return
			}
		}
	}
	return t, ambiguous
}
