package solve

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"
	"time"
	"unicode"

	"github.com/schedbench/schedbench/internal/input/solution"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/table"
	"github.com/schedbench/schedbench/problems"
)

// fact is a line of the summary.
type fact struct {
	label string
	value table.Cell
}

func summary(item instance.Item, a solution.Answer) []fact {
	var facts []fact
	add := func(label string, value table.Cell) { facts = append(facts, fact{label, value}) }
	say := func(label, format string, args ...any) { add(label, table.Text(fmt.Sprintf(format, args...))) }
	in := item.Instance

	if item.Machine != "" {
		add("machine", table.Text(item.Machine))
	}
	say("problem", "%s, %s", in.Kind(), jobs(in.Len()))
	if item.Name != "" {
		add("instance", table.Text(item.Name))
	}
	if item.Assumed {
		say("objective", "assumed: %s", item.Problem().Plain)
	}
	for i, kind := range item.Others {
		say([]string{"others", ""}[min(i, 1)], "--problem %s: %s", kind, instance.Describe(kind).Plain)
	}
	if a.Solver != "" {
		say("solver", "%s, %v", solverWords(a), time.Duration(a.Seconds*float64(time.Second)).Round(time.Microsecond))
	}
	add("status", table.Text(verdict(item, a)))
	if a.Status.HasSchedule() {
		add("cost", costCell(item, a.Objective))
		facts = append(facts, costFacts(item, a)...)
	}
	if a.LowerBound > 0 && (a.LowerBound != a.Objective || a.Solver == "") {
		add("lower bound", costCell(item, a.LowerBound))
	}
	if a.Status.HasSchedule() && (a.Solver != "" || a.LowerBound > 0) {
		gap := a.Objective - a.LowerBound
		switch {
		case gap == 0 || a.Status == problems.StatusOptimal:
			add("gap", table.Int(0))
		case a.LowerBound == 0:
			say("gap", "unknown: this solver gave no lower bound")
		default:
			say("gap", "%s, %s of the cost", item.Cost(gap), percent(gap, a.Objective))
		}
	}
	facts = append(facts, certificateFacts(item, a)...)
	facts = append(facts, publishedFacts(item, a)...)
	if len(a.Rejected) > 0 {
		facts = append(facts, leftOutFact(item, a.Rejected))
	}
	if len(a.Slots) > 0 {
		facts = append(facts, scheduleFacts(item, a.Slots)...)
	}
	for _, name := range slices.Sorted(maps.Keys(a.Figures)) {
		if instance.IsCost(name) {
			add(name, costCell(item, a.Figures[name]))
		} else if a.Figures[name] != 0 {
			add(strings.ReplaceAll(name, "_", " "), table.Int(a.Figures[name]))
		}
	}
	return facts
}

// verdict words the status. An answer without a solver came from a file, so its
// claim to be optimal is only a claim.
func verdict(item instance.Item, a solution.Answer) string {
	published := item.Optimum != nil && *item.Optimum == a.Objective
	switch {
	case !a.Status.HasSchedule():
		return fmt.Sprintf("%s: %s", a.Status, a.Reason)
	case a.Certified && a.Status == problems.StatusOptimal && a.Solver == "":
		return "valid, and certified optimal"
	case a.Certified && a.Status == problems.StatusOptimal:
		return "optimal (certified)"
	case a.Solver != "" && a.Status == problems.StatusOptimal:
		return "optimal (proven)"
	case a.Solver != "" && a.CutBy == problems.LimitWork:
		return "feasible (the best within the work limit; not proven optimal)"
	case a.Solver != "" && a.CutOff:
		return "feasible (the best when the solve was stopped; not proven optimal)"
	case a.Solver != "":
		return "feasible (not proven optimal)"
	case published:
		return "valid, and equal to the published optimum"
	case a.Status == problems.StatusOptimal && a.Objective > 0:
		return "valid (the claim that it is optimal is not checked)"
	}
	return "valid"
}

func solverWords(a solution.Answer) string {
	var settings []string
	if a.Eps > 0 {
		settings = append(settings, fmt.Sprint("eps ", a.Eps))
	}
	for _, key := range slices.Sorted(maps.Keys(a.Params)) {
		settings = append(settings, key+" "+a.Params[key])
	}
	if a.Seed != nil {
		settings = append(settings, fmt.Sprint("seed ", *a.Seed))
	}
	if a.Threads > 0 {
		settings = append(settings, fmt.Sprint(a.Threads, " threads"))
	}
	if settings == nil {
		return a.Solver
	}
	return a.Solver + " with " + strings.Join(settings, ", ")
}

func jobs(n int) string {
	if n == 1 {
		return "1 job"
	}
	return fmt.Sprintf("%d jobs", n)
}

// percent never shows a positive share as zero.
func percent(part, whole int64) string {
	if part <= 0 {
		return "0%"
	}
	share := 100 * float64(part) / float64(whole)
	if share < 0.01 {
		return "under 0.01%"
	}
	return fmt.Sprintf("%.2f%%", share)
}

func summaryTable(item instance.Item, a solution.Answer) table.Table {
	t := table.Table{Name: "Summary", Header: []string{"figure", "value"}, Notes: item.Notes}
	for _, f := range summary(item, a) {
		t.Add(table.Text(f.label), f.value)
	}
	return t
}

// WriteSummary writes the cost, whether it is proven, the gap and the late jobs.
func WriteSummary(w io.Writer, item instance.Item, a solution.Answer) error {
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	// An id must not break the line or steer the terminal.
	plain := func(s string) string { return strings.Join(strings.FieldsFunc(s, unicode.IsControl), " ") }
	for _, f := range summary(item, a) {
		fmt.Fprintf(out, "%s\t%s\n", plain(f.label), plain(f.value.String()))
	}
	return out.Flush()
}
