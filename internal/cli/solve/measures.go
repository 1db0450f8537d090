package solve

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/input/solution"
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
	var items, lateItems int64
	for _, slot := range slots {
		items += slot.Items
		lateItems += slot.Late
	}
	if p.Decides == schema.ColItems {
		facts = append(facts, fact{"late items", table.Text(fmt.Sprintf("%d of %d", lateItems, items))}, fact{"sublots", table.Int(last.Batch)})
	} else if last.Batch > 0 {
		facts = append(facts, fact{"batches", table.Int(last.Batch)})
	}
	return append(facts, timeFacts(item, slots)...)
}

// timeFacts says how the machine's time is spent, up to the end of the last job.
func timeFacts(item instance.Item, slots []problems.Slot) (facts []fact) {
	shifts := item.Shifts()
	end := slots[len(slots)-1].End
	var busy, setups int64
	for _, slot := range slots {
		busy += shifts.Worked(slot.End) - shifts.Worked(slot.Start)
		setups += slot.Setup
	}
	addIfAny := func(label string, t int64) {
		if t > 0 {
			facts = append(facts, fact{label, timeCell(item, t)})
		}
	}
	if usesShop(item) {
		addIfAny("setup time", setups)
	}
	addIfAny("idle time", shifts.Worked(end)-busy)
	addIfAny("downtime", shifts.Down(0, end))
	facts = append(facts, fact{"ends at", timeCell(item, end)})
	if item.Calendar != nil {
		facts = append(facts, fact{"ends on", dateCell(item, end)})
	}
	addIfAny("closing setup", closingSetup(item, slots))
	return facts
}

// usesShop reports whether the instance has more than the classic objectives' model.
func usesShop(item instance.Item) bool {
	p := item.Problem()
	return p.Later || len(p.LaterKeysIn(item.Instance)) > 0
}

func closingSetup(item instance.Item, slots []problems.Slot) int64 {
	shop := item.Shop()
	if shop == nil || len(slots) == 0 {
		return 0
	}
	last := shop.Jobs[slots[len(slots)-1].Job]
	if len(shop.Families) == 0 {
		return last.ClosingSetup
	}
	return shop.Families[last.Family].ClosingSetup
}

// costFacts splits the cost into those of its parts that are not 0.
func costFacts(item instance.Item, a solution.Answer) (facts []fact) {
	for _, part := range a.CostParts() {
		facts = append(facts, fact{"  " + strings.ReplaceAll(part.Key, "_", " "), costCell(item, part.Cost)})
	}
	return facts
}

func leftOutFact(item instance.Item, rejected []int) fact {
	return fact{"left out", table.Text(fmt.Sprintf("%d of %d: %s", len(rejected), item.Instance.Len(), someOf(rejected, item.Instance.JobID)))}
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
	// The sum need not be the objective, so nothing keeps it within an int64.
	var sum, term big.Int
	for _, j := range late {
		sum.Add(&sum, term.SetInt64(tardiness[j]))
	}
	text := "none"
	if late != nil {
		text = fmt.Sprintf("%d of %d: %s", len(late), in.Len(), someOf(late, in.JobID))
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
