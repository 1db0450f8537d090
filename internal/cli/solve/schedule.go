package solve

import (
	"fmt"
	"io"
	"slices"

	"github.com/schedbench/schedbench/internal/input/solution"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/table"
	"github.com/schedbench/schedbench/problems"
)

func timeCell(item instance.Item, t int64) table.Cell {
	return table.Decimal(t, uint8(item.TimeDecimals))
}

func costCell(item instance.Item, c int64) table.Cell {
	return table.Decimal(c, uint8(item.CostDecimals))
}

// column is a column of the schedule table.
type column struct {
	header string
	cell   func(s problems.Slot) table.Cell
}

func scheduleColumns(item instance.Item, slots []problems.Slot) []column {
	type slot = problems.Slot
	p, in := item.Problem(), item.Instance
	arrival := arrivals(item, slots)
	late := func(s slot) table.Cell {
		if s.Late > 0 {
			return table.Text("late").With(table.Bad)
		}
		return table.Cell{}
	}
	cells := map[schema.Column]func(slot) table.Cell{
		schema.ColJob:       func(s slot) table.Cell { return table.Text(in.JobID(s.Job)) },
		schema.ColFamily:    func(s slot) table.Cell { return table.Text(p.FamilyID(in, s.Job)) },
		schema.ColBatch:     func(s slot) table.Cell { return table.Int(s.Batch) },
		schema.ColItems:     func(s slot) table.Cell { return table.Int(s.Items) },
		schema.ColRelease:   func(s slot) table.Cell { return timeCell(item, s.Release) },
		schema.ColStart:     func(s slot) table.Cell { return timeCell(item, s.Start) },
		schema.ColSetup:     func(s slot) table.Cell { return timeCell(item, s.Setup) },
		schema.ColEnd:       func(s slot) table.Cell { return timeCell(item, s.End) },
		schema.ColArrival:   func(s slot) table.Cell { return timeCell(item, arrival(s)) },
		schema.ColDue:       func(s slot) table.Cell { return timeCell(item, s.Due) },
		schema.ColDeadline:  func(s slot) table.Cell { return timeCell(item, s.Due) },
		schema.ColLate:      late,
		schema.ColLateItems: func(s slot) table.Cell { return table.Int(s.Late).With(late(s).Tone) },
		schema.ColCost:      func(s slot) table.Cell { return costCell(item, s.Cost) },
	}
	var columns []column
	for _, name := range p.Columns {
		if name != schema.ColFamily || p.HasFamilies(in) {
			columns = append(columns, column{string(name), cells[name]})
		}
	}
	if calendar := item.Calendar; calendar != nil {
		columns = slices.Concat(columns, []column{
			{"starts on", func(s slot) table.Cell { return table.Text(calendar.Date(s.Start, item.TimeDecimals)) }},
			{"ends on", func(s slot) table.Cell { return table.Text(calendar.Date(s.End, item.TimeDecimals)) }},
		})
	}
	return columns
}

// scheduleTable has the first rows of the schedule.
func scheduleTable(item instance.Item, slots []problems.Slot, rows int) table.Table {
	columns := scheduleColumns(item, slots)
	t := table.Table{Name: "Schedule", Rows: make([][]table.Cell, rows)}
	for _, c := range columns {
		t.Header = append(t.Header, c.header)
	}
	for i := range t.Rows {
		t.Rows[i] = make([]table.Cell, len(columns))
		for k, c := range columns {
			t.Rows[i][k] = c.cell(slots[i])
		}
	}
	return t
}

// WriteText writes the summary and the schedule. On a terminal it cuts a long
// schedule short, so that the summary stays within reach.
func WriteText(w io.Writer, item instance.Item, a solution.Answer) error {
	if err := WriteSummary(w, item, a); err != nil || len(a.Slots) == 0 {
		return err
	}
	const mostOnTerminal, shownOnTerminal = 100, 20
	rows := len(a.Slots)
	if rows > mostOnTerminal && message.OnTerminal(w) {
		rows = shownOnTerminal
	}
	t := scheduleTable(item, a.Slots, rows)
	if rows < len(a.Slots) {
		t.Notes = []string{fmt.Sprintf("… and %d more rows; --csv, --xlsx, --json or a pipe gives them all.", len(a.Slots)-rows)}
	}
	fmt.Fprintln(w)
	return t.WriteText(w)
}
