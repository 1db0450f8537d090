package compare

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/table"
)

// verdict is the comparison in one line.
func (c *Comparison) verdict() string {
	if err := c.Err(); err != nil {
		return err.Error()
	}
	line := "no regression in " + message.Count(c.Pairs, "pair")
	switch {
	case c.ByWork() && c.WorkPairs.Compared > 0:
		line += fmt.Sprintf(", by quality and by the work of %d", c.WorkPairs.Compared)
	case !slices.ContainsFunc(c.Timings, func(t Timing) bool { return !math.IsNaN(t.P) }):
		line += ", by quality alone"
	}
	if len(c.OnlyOld) > 0 {
		line += "; the new run lacks " + message.Count(len(c.OnlyOld), "case")
	}
	return line
}

func (c *Comparison) sidesTable() table.Table {
	t := table.Table{Name: "Summary", Title: "Compared", Header: []string{"side", "directory", "build", "machine", "runs"}}
	for i, s := range []*Side{c.Old, c.New} {
		t.Add(table.Text([]string{"old", "new"}[i]), table.Text(s.Path), table.Text(s.Build()), table.Text(s.machine()), table.Int(s.records))
	}
	return t
}

func (c *Comparison) changeTable(title string, verdict Verdict, tone table.Tone) table.Table {
	t := table.Table{Name: title, Title: title, Header: []string{"problem", "solver", "instance", "change", "old", "new"}}
	for _, change := range c.changes(verdict) {
		t.Add(table.Text(string(change.Solver.Problem)), table.Text(change.Solver.Label()), table.Text(change.Instance),
			table.Text(change.What).With(tone), table.Text(change.Old), table.Text(change.New))
	}
	return t
}

func (c *Comparison) timeTable() table.Table {
	t := table.Table{Name: "Time", Title: "Change in " + string(c.New.Clock), Header: []string{"problem", "solver", "instances", "old ms", "new ms", "change %", "net of drift %", "p", "verdict"}}
	for _, timing := range c.Timings {
		verdict := table.Cell{}
		switch {
		case math.IsNaN(timing.P):
			verdict = table.Text("too few repeats")
		case timing.Verdict == Worse:
			verdict = table.Text("slower").With(table.Bad)
		case timing.Verdict == Better:
			verdict = table.Text("faster").With(table.Good)
		case c.unclear(timing):
			verdict = table.Text("too noisy to tell").With(table.Warn)
		}
		label := timing.Solver.Label()
		if timing.Group != "" {
			label += " on " + timing.Group
		}
		t.Add(table.Text(string(timing.Solver.Problem)), table.Text(label), table.Int(timing.Instances),
			table.Significant(1000*timing.Old, 3), table.Significant(1000*timing.Old*timing.Ratio, 3),
			table.Fixed(100*(timing.Ratio-1), 1), table.Fixed(100*(timing.Net-1), 1), table.Fixed(timing.P, 4), verdict)
	}
	t.Notes = []string{fmt.Sprintf("Slower means over %s net of drift, with p < 0.05 (Student's test over repeats, Holm's correction).", Percent(c.threshold()))}
	if c.Drift.Known {
		t.Notes = append(t.Notes, fmt.Sprintf("The median solver changed by %s; %s is put down to the machine.", Percent(c.Drift.Shared), Percent(c.Drift.Excused)))
	}
	if c.untimed > 0 {
		t.Notes = append(t.Notes, fmt.Sprintf("Not timed: %s with a run that was cut off, skipped, failed or too quick for the clock.", message.Count(c.untimed, "pair")))
	}
	return t
}

func (c *Comparison) workTable() table.Table {
	t := table.Table{
		Name: "Work", Title: "Change in counted work",
		Header: []string{"problem", "solver", "instances", "more on", "less on", "old work", "new work", "change %", "verdict"},
	}
	worse, better := table.Bad, table.Good
	if !c.ByWork() {
		worse, better = table.Warn, table.Plain
	}
	for _, w := range c.Works {
		verdict := table.Cell{}
		switch w.Verdict {
		case Worse:
			verdict = table.Text("more work").With(worse)
		case Better:
			verdict = table.Text("less work").With(better)
		}
		label := w.Solver.Label()
		if w.Group != "" {
			label += " on " + w.Group
		}
		t.Add(table.Text(string(w.Solver.Problem)), table.Text(label), table.Int(w.Instances), table.Int(w.More), table.Int(w.Less),
			table.Significant(w.Old, 4), table.Significant(w.Old*w.Ratio, 4), table.Fixed(100*(w.Ratio-1), 2), verdict)
	}
	t.Notes = []string{fmt.Sprintf("More work means over %+.6g%% in the geometric mean of the instances.", 100*c.workThreshold())}
	if !c.ByWork() {
		t.Notes = append(t.Notes, "Work counts for the verdict only with --work.")
	}
	return t
}

// workNotes says what a judgement by work covers.
func (c *Comparison) workNotes() []string {
	if !c.ByWork() {
		return nil
	}
	var notes []string
	note := func(count int, noun, format string) {
		if count > 0 {
			notes = append(notes, fmt.Sprintf(format, message.Count(count, noun)))
		}
	}
	note(c.steadySolvers, "solver", "The work of %s is the same on every instance.")
	note(c.WorkPairs.AtLimit, "pair", "By quality alone: %s whose work shows only a limit.")
	note(c.WorkPairs.Uncounted, "pair", "By quality alone: %s with a run that counted no work, or that the machine cut off.")
	note(c.WorkPairs.OtherUnits, "pair", "By quality alone: %s in different units of work.")
	note(c.WorkPairs.OtherSeeds, "pair", "By quality alone: %s with no seed in common.")
	return append(notes, "Work counts steps, not what they cost: it cannot see a slower inner loop.")
}

// loneTable lists the cases that only one side has: each, or a row a solver.
func loneTable(title string, side *Side, keys []Key, each bool) table.Table {
	t := table.Table{Name: title, Title: title, Header: []string{"problem", "solver", "instance"}}
	for len(keys) > 0 {
		first, n := keys[0], 1
		for !each && n < len(keys) && keys[n].Solver == first.Solver {
			n++
		}
		instances := side.Cases[first].Instance
		if n > 1 {
			instances += fmt.Sprintf(" and %d more", n-1)
		}
		t.Add(table.Text(string(first.Solver.Problem)), table.Text(first.Solver.Label()), table.Text(instances))
		keys = keys[n:]
	}
	return t
}

// tables leaves out the empty ones. Unless full, it keeps short what is no
// regression.
func (c *Comparison) tables(full bool) []table.Table {
	const mostRows = 20
	better, tolerated := c.changeTable("Improvements", Better, table.Good), c.changeTable("Tolerated", Tolerated, table.Warn)
	for _, t := range []*table.Table{&better, &tolerated} {
		if more := len(t.Rows) - mostRows; !full && more > 0 {
			t.Rows, t.Notes = t.Rows[:mostRows], []string{fmt.Sprintf("… and %d more; --markdown and --xlsx list them all.", more)}
		}
	}
	return slices.DeleteFunc([]table.Table{
		loneTable("Only in the old run", c.Old, c.OnlyOld, full || len(c.OnlyOld) <= mostRows),
		loneTable("Only in the new run", c.New, c.OnlyNew, full || len(c.OnlyNew) <= mostRows),
		better, tolerated, c.workTable(), c.timeTable(), c.changeTable("Worse answers", Worse, table.Bad),
	}, func(t table.Table) bool { return len(t.Rows) == 0 })
}

// WriteText writes the comparison with the regressions and the verdict last,
// where they stay in sight.
func (c *Comparison) WriteText(w io.Writer) error {
	for _, t := range slices.Insert(c.tables(false), 0, c.sidesTable()) {
		if err := t.WriteText(w); err != nil {
			return err
		}
		fmt.Fprintln(w)
	}
	for _, note := range c.workNotes() {
		fmt.Fprintln(w, note)
	}
	_, err := fmt.Fprintln(w, c.verdict())
	return err
}

// document returns the tables for a file: the verdict and the regressions first.
func (c *Comparison) document() []table.Table {
	summary := c.sidesTable()
	summary.Title = "Verdict: " + c.verdict()
	summary.Notes = c.workNotes()
	for _, warning := range slices.Concat(c.Old.Warnings(), c.New.Warnings(), c.Warnings()) {
		summary.Notes = append(summary.Notes, "Warning: "+warning+".")
	}
	tables := append(c.tables(true), summary)
	slices.Reverse(tables)
	return tables
}

// WriteMarkdown writes the whole comparison, as for a pull request.
func (c *Comparison) WriteMarkdown(w io.Writer) (err error) {
	for _, t := range c.document() {
		err = cmp.Or(err, t.WriteMarkdown(w))
	}
	return err
}

// WriteXLSX writes the whole comparison, a table a sheet.
func (c *Comparison) WriteXLSX(w io.Writer) error {
	var sheets []table.Sheet
	for _, t := range c.document() {
		sheets = append(sheets, t.Sheet())
	}
	return table.WriteXLSX(w, sheets...)
}
