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

func dateCell(item instance.Item, t int64) table.Cell {
	return table.Text(item.Calendar.Date(t, item.TimeDecimals))
}

// timeFormat is timeCell or dateCell.
type timeFormat func(item instance.Item, t int64) table.Cell

// dueCell is empty for a job without a due date.
func dueCell(item instance.Item, job int, due int64, format timeFormat) table.Cell {
	if item.LacksDue(job) {
		return table.Cell{}
	}
	return format(item, due)
}

func deadlineCell(item instance.Item, job int, format timeFormat) table.Cell {
	deadline, ok := item.Deadline(job)
	if !ok {
		return table.Cell{}
	}
	return format(item, deadline)
}

func hasDeadlines(item instance.Item) bool {
	shop := item.Shop()
	return shop != nil && slices.ContainsFunc(shop.Jobs, func(job problems.SequencingJob) bool { return job.Deadline != nil })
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
		schema.ColDue:       func(s slot) table.Cell { return dueCell(item, s.Job, s.Due, timeCell) },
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
	afterEnd := slices.IndexFunc(columns, func(c column) bool { return c.header == string(schema.ColEnd) }) + 1
	return append(slices.Insert(columns, afterEnd, shopColumns(item)...), dateColumns(item)...)
}

// shopColumns are those of the constraints that the instance has.
func shopColumns(item instance.Item) (columns []column) {
	if shifts := item.Shifts(); shifts.HasDowntime() {
		columns = append(columns, column{"paused", func(s problems.Slot) table.Cell { return timeCell(item, shifts.Down(s.Start, s.End)) }})
	}
	if hasDeadlines(item) {
		columns = append(columns, column{"deadline", func(s problems.Slot) table.Cell { return deadlineCell(item, s.Job, timeCell) }})
	}
	return columns
}

// dateColumns repeat times as dates, if there is a calendar.
func dateColumns(item instance.Item) []column {
	type slot = problems.Slot
	if item.Calendar == nil {
		return nil
	}
	columns := []column{
		{"starts on", func(s slot) table.Cell { return dateCell(item, s.Start) }},
		{"ends on", func(s slot) table.Cell { return dateCell(item, s.End) }},
	}
	if usesShop(item) && slices.Contains(item.Problem().Columns, schema.ColDue) {
		columns = append(columns, column{"due on", func(s slot) table.Cell { return dueCell(item, s.Job, s.Due, dateCell) }})
	}
	if hasDeadlines(item) {
		columns = append(columns, column{"deadline on", func(s slot) table.Cell { return deadlineCell(item, s.Job, dateCell) }})
	}
	return columns
}

// leftOutTable lists the jobs that the schedule leaves out, with what that costs.
func leftOutTable(item instance.Item, rejected []int) table.Table {
	t := table.Table{Name: "Left out", Header: []string{"left out", "cost"}}
	for _, j := range rejected {
		t.Add(table.Text(item.Instance.JobID(j)), costCell(item, *item.Shop().Jobs[j].RejectCost))
	}
	return t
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
	if len(a.Rejected) > mostListed {
		t.Notes = append(t.Notes, "--xlsx and --json list all the jobs that are left out.")
	}
	fmt.Fprintln(w)
	return t.WriteText(w)
}
