package solve

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/table"
	"github.com/schedbench/schedbench/problems"
)

// scheduleFacts measures a schedule in the ways that a planner may care about, whatever its objective.
func scheduleFacts(item instance.Item, slots []problems.Slot) (facts []fact) {
	p, last := item.Problem(), slots[len(slots)-1]
	if schema.Find(p.Values(), schema.Due) != nil {
		facts = latenessFacts(item, slots)
	}
	var items, lateItems, busy int64
	for _, slot := range slots {
		items, lateItems, busy = items+slot.Items, lateItems+slot.Late, busy+slot.End-slot.Start
	}
	if p.Decides == schema.ColItems {
		facts = append(facts, fact{"late items", table.Text(fmt.Sprintf("%d of %d", lateItems, items))}, fact{"sublots", table.Int(last.Batch)})
	} else if last.Batch > 0 {
		facts = append(facts, fact{"batches", table.Int(last.Batch)})
	}
	if busy < last.End {
		facts = append(facts, fact{"idle time", timeCell(item, last.End-busy)})
	}
	return append(facts, fact{"ends at", timeCell(item, last.End)})
}

// arrivals returns when a slot's work is with the customer: at its end, or after its batch's delivery.
func arrivals(item instance.Item, slots []problems.Slot) func(problems.Slot) int64 {
	delivery := item.Problem().Delivery
	if delivery == nil {
		return func(s problems.Slot) int64 { return s.End }
	}
	batchEnds := make([]int64, len(slots)+1)
	for _, s := range slots {
		batchEnds[s.Batch] = s.End
	}
	return func(s problems.Slot) int64 { return batchEnds[s.Batch] + delivery(item.Instance) }
}

// latenessFacts takes a job of several sublots to be done with its last.
func latenessFacts(item instance.Item, slots []problems.Slot) []fact {
	in, arrival := item.Instance, arrivals(item, slots)
	tardiness := make([]int64, in.Len())
	var late []int
	for _, slot := range slots {
		if slot.Late == 0 {
			continue
		}
		if tardiness[slot.Job] == 0 {
			late = append(late, slot.Job)
		}
		tardiness[slot.Job] = arrival(slot) - slot.Due
	}
	const mostListed = 10
	var listed []string
	// The sum need not be the objective, so nothing keeps it within an int64.
	var sum, term big.Int
	for i, j := range late {
		sum.Add(&sum, term.SetInt64(tardiness[j]))
		if i < mostListed {
			listed = append(listed, in.JobID(j))
		} else if i == mostListed {
			listed = append(listed, "…")
		}
	}
	text := "none"
	if late != nil {
		text = fmt.Sprintf("%d of %d: %s", len(late), in.Len(), strings.Join(listed, ", "))
	}
	facts := []fact{{"late jobs", table.Text(text)}}
	if item.DueMoved || slices.Contains(item.Problem().Columns, schema.ColDeadline) {
		return facts
	}
	total := timeCell(item, sum.Int64())
	if !sum.IsInt64() {
		n, _ := decimal.Parse(fmt.Sprintf("%ve-%d", &sum, item.TimeDecimals))
		total = table.Text(n.String())
	}
	return append(facts, fact{"total tardiness", total}, fact{"largest tardiness", timeCell(item, slices.Max(tardiness))})
}
