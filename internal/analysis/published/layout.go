package published

import (
	"fmt"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/analysis/stat"
	"github.com/schedbench/schedbench/internal/table"
)

const maxNote = "A maximum is tested by how many of our values lie above it. That test is weak unless we have hundreds of instances."

// column is a heading and the way to its cell in a row.
type column struct {
	// subject is the figure that a heading such as "paper" speaks of.
	subject, header string
	cell            func(*row) table.Cell
}

func (r *replica) sizeColumns() []column {
	return []column{
		{"", r.Size.Label, func(row *row) table.Cell { return table.Significant(row.size, 1) }},
		{"", "n", func(row *row) table.Cell { return table.Int(row.instances[0].Jobs) }},
	}
}

// number shows a time to three digits, since ours may be far below the paper's last decimal.
func (f Figure) number(x float64) table.Cell {
	if measures[f.Measure].rests == onMachine {
		return table.Significant(x, 3)
	}
	return table.Fixed(x, uint8(f.Decimals))
}

func (r *replica) table(layout Layout) table.Table {
	out := table.Table{Name: layout.Name, Title: layout.Title}
	columns, counted := r.sizeColumns(), ""
	// The ranges come last, where they move no other column.
	var ranges []column
	for k, label := range layout.Figures {
		i := r.figureIndex(label)
		f := r.Figures[i]
		m := measures[f.Measure]
		add := func(subject, header string, cell func(result) table.Cell) {
			columns = append(columns, column{subject, header, func(row *row) table.Cell { return cell(row.results[i]) }})
		}
		if m.covers != "" && m.covers != counted {
			counted = m.covers
			add("", m.covers, func(res result) table.Cell { return table.Int(res.count) })
		}
		add("", f.Label, func(res result) table.Cell {
			if res.verdict == differs {
				return f.number(res.ours.Value).With(table.Bad)
			}
			if res.open {
				return f.number(res.ours.Value).With(table.Warn)
			}
			return f.number(res.ours.Value)
		})
		if m.between != nil {
			ranges = append(ranges,
				column{"", "all: " + f.Label + " from", func(row *row) table.Cell { return f.number(row.results[i].from) }},
				column{"all: " + f.Label, "to", func(row *row) table.Cell { return f.number(row.results[i].to) }})
		}
		if !layout.Plain && !f.Max && m.covers != "" {
			add(f.Label, "± 95%", func(res result) table.Cell { return f.number(res.ours.Margin) })
		}
		add(f.Label, "paper", func(res result) table.Cell { return table.Fixed(res.paper, uint8(f.Decimals)) })
		switch {
		case layout.Plain:
		case m.rests == onNothing:
			add(f.Label, "verdict", func(res result) table.Cell { return res.verdict })
		case k == len(layout.Figures)-1:
			columns = append(columns, column{"", "verdict", func(row *row) table.Cell { return r.untestedVerdict(row, layout) }})
		}
		if note := r.note(f); note != "" && !slices.Contains(out.Notes, note) {
			out.Notes = append(out.Notes, note)
		}
	}
	columns = append(columns, ranges...)
	for _, c := range columns {
		out.Header = append(out.Header, c.header)
		out.CSVHeader = append(out.CSVHeader, strings.TrimSpace(c.subject+" "+c.header))
	}
	for _, row := range r.rows {
		cells := make([]table.Cell, len(columns))
		for i, c := range columns {
			cells[i] = c.cell(row)
		}
		out.Add(cells...)
	}
	return out
}

// untestedVerdict is the one verdict that the figures share that no test covers.
func (r *replica) untestedVerdict(row *row, layout Layout) table.Cell {
	if slices.ContainsFunc(layout.Figures, func(label string) bool { return row.results[r.figureIndex(label)].verdict == notComparable }) {
		return notComparable
	}
	return table.Cell{}
}

func (r *replica) note(f Figure) string {
	switch m := measures[f.Measure]; {
	case m.rests == onMachine:
		return fmt.Sprintf("The paper's times are from %s.", r.Machine)
	case m.rests == onPeer && r.standIn == nil:
		return fmt.Sprintf("No solver of this run stands in for the paper's %s.", r.Peer)
	case m.rests == onPeer:
		return fmt.Sprintf("Here %s with %s an instance stands in for the paper's %s.", r.standIn.Label(), r.standInLimit(), r.Peer)
	case f.Max:
		return maxNote
	}
	return measures[f.Measure].note
}

func (r *replica) verdictTable(title string) table.Table {
	out := table.Table{
		Name: "verdicts", Title: title + ": the test of each figure",
		Header: []string{"figure", r.Size.Label, "instances", "ours", "± 95%", "paper", "p", "adjusted p", "verdict", "reason"},
		Notes: []string{
			fmt.Sprintf("Each test asks whether the paper's %d instances and ours can come from one distribution, with the paper's figure "+
				"free within its rounding. A mean has Student's two-sample test, with the spread estimated from ours.", r.Sample),
			maxNote,
			fmt.Sprintf("A figure differs if its p-value, adjusted by Holm's method for all these tests, is below %g.", stat.Alpha),
		},
	}
	for i, f := range r.Figures {
		for _, row := range r.rows {
			if res := row.results[i]; res.verdict != (table.Cell{}) {
				out.Add(table.Text(f.Label), table.Significant(row.size, 1), table.Int(res.count), f.number(res.ours.Value), f.number(res.ours.Margin),
					table.Fixed(res.paper, uint8(f.Decimals)), table.Significant(res.p, 2), table.Significant(res.adjusted, 2), res.verdict, table.Text(res.reason))
			}
		}
	}
	return out
}

// standInLimit gives the stand-in's limits in words.
func (r *replica) standInLimit() string {
	seconds, work := r.standInSetting.TimeLimit, r.standInSetting.WorkLimit
	switch {
	case work == 0:
		return fmt.Sprintf("%g s", seconds)
	case seconds == 0:
		return fmt.Sprintf("a work limit of %g on", work)
	}
	return fmt.Sprintf("%g s and a work limit of %g on", seconds, work)
}
