package solve

import (
	"fmt"
	"io"
	"slices"

	"github.com/schedbench/schedbench/internal/instfile"
	"github.com/schedbench/schedbench/internal/table"
	"github.com/schedbench/schedbench/internal/terminal"
	"github.com/schedbench/schedbench/problems"
)

func timeCell(item instfile.Item, t int64) table.Cell {
	return table.Decimal(t, uint8(item.TimeDecimals))
}

func costCell(item instfile.Item, c int64) table.Cell {
	return table.Decimal(c, uint8(item.CostDecimals))
}

// familyNames returns a function that names a job's family, or nil if the
// problem has no families.
func familyNames(instance problems.Instance) func(job int) string {
	switch in := instance.(type) {
	case *problems.SetupCost:
		return func(j int) string { return in.Families[in.Jobs[j].Family] }
	case *problems.FamilyTardy:
		return func(j int) string { return in.Families[in.Jobs[j].Family].ID }
	}
	return nil
}

// column is a column of the schedule table.
type column struct {
	header string
	cell   func(s problems.Slot) table.Cell
}

func scheduleColumns(item instfile.Item, slots []problems.Slot) []column {
	type slot = problems.Slot
	timeOf := func(header string, t func(slot) int64) column {
		return column{header, func(s slot) table.Cell { return timeCell(item, t(s)) }}
	}
	familyOf := familyNames(item.Instance)
	var (
		job    = column{"job", func(s slot) table.Cell { return table.Text(item.Instance.JobID(s.Job)) }}
		family = column{"family", func(s slot) table.Cell { return table.Text(familyOf(s.Job)) }}
		batch  = column{"batch", func(s slot) table.Cell { return table.Int(s.Batch) }}
		start  = timeOf("start", func(s slot) int64 { return s.Start })
		setup  = timeOf("setup", func(s slot) int64 { return s.Setup })
		end    = timeOf("end", func(s slot) int64 { return s.End })
		due    = timeOf("due", func(s slot) int64 { return s.Due })
		cost   = column{"cost", func(s slot) table.Cell { return costCell(item, s.Cost) }}
		late   = column{"late", func(s slot) table.Cell {
			if s.Late > 0 {
				return table.Text("late").With(table.Bad)
			}
			return table.Cell{}
		}}
	)
	var columns []column
	switch in := item.Instance.(type) {
	case *problems.SetupCost:
		due.header = "deadline"
		columns = []column{job, family, batch, start, end, due, cost}
	case *problems.FamilyTardy:
		columns = []column{job, family, batch, start, setup, end, due, late, cost}
	case *problems.BatchDelivery:
		ends := make([]int64, len(slots)+1)
		for _, s := range slots {
			ends[s.Batch] = s.End
		}
		arrival := timeOf("arrival", func(s slot) int64 { return ends[s.Batch] + in.DeliveryTime })
		columns = []column{job, batch, start, setup, end, arrival, due, late, cost}
	case *problems.LateItems:
		items := column{"items", func(s slot) table.Cell { return table.Int(s.Items) }}
		lateItems := column{"late items", func(s slot) table.Cell { return table.Int(s.Late).With(late.cell(s).Tone) }}
		columns = []column{job, items, start, setup, end, due, lateItems, cost}
	default:
		columns = []column{job, start, end, due, late, cost}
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
func scheduleTable(item instfile.Item, slots []problems.Slot, rows int) table.Table {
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
func WriteText(w io.Writer, item instfile.Item, a instfile.Answer) error {
	if err := WriteSummary(w, item, a); err != nil || len(a.Slots) == 0 {
		return err
	}
	const mostOnTerminal, shownOnTerminal = 100, 20
	rows := len(a.Slots)
	if rows > mostOnTerminal && terminal.Is(w) {
		rows = shownOnTerminal
	}
	t := scheduleTable(item, a.Slots, rows)
	if rows < len(a.Slots) {
		t.Notes = []string{fmt.Sprintf("… and %d more rows; --csv, --xlsx, --json or a pipe gives them all.", len(a.Slots)-rows)}
	}
	fmt.Fprintln(w)
	return t.WriteText(w)
}
