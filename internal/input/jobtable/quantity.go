package jobtable

import (
	"slices"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/instance/schema"
)

// applyQuantity settles whether the jobs are lots of items or whole orders. For
// whole orders, what is given for one item is multiplied by their number.
func (t *jobTable) applyQuantity() error {
	items := t.column(schema.Items)
	if items == nil {
		return nil
	}
	if !t.keepsJobsWhole(items) {
		return t.refuseTotals(items)
	}
	for _, c := range t.columns {
		if !c.growsWithItems() || !c.each {
			continue
		}
		if err := t.multiply(c, items); err != nil {
			return err
		}
	}
	t.note("each job is kept whole, and not split by %s", t.title(items.index))
	t.drop(items)
	return nil
}

// keepsJobsWhole reports whether the problem, or else the other columns, rule out splitting a job into its items.
func (t *jobTable) keepsJobsWhole(items *column) bool {
	if asked := t.asked(); asked != nil {
		return !t.uses(asked, schema.Items)
	}
	p := t.column(schema.Processing)
	if p.basis == total {
		return !allOnes(items)
	}
	// No problem of items has these.
	needsWholeJobs := t.has(schema.Release) || t.has(matrixField) || t.hasRate()
	return p.each && needsWholeJobs
}

func allOnes(c *column) bool {
	return !slices.ContainsFunc(c.values, func(v value) bool { return v.number != decimal.FromInt(1) })
}

// refuseTotals stops at a value for a whole job, where each item counts by itself.
func (t *jobTable) refuseTotals(items *column) error {
	for _, c := range t.columns {
		if c.growsWithItems() && c.basis == total && !allOnes(items) {
			return t.errorf("the column %s is for a whole job, but with %s each item counts by itself; give it for one item, or add --ignore %[2]s to keep each job whole",
				t.title(c.index), t.title(items.index))
		}
	}
	return nil
}

func (t *jobTable) multiply(c, items *column) error {
	for job := range c.values {
		quantity := items.at(job).number
		n, fits := quantity.Truncate(0)
		if !fits || n < 1 || quantity.Decimals() > 0 {
			return t.valueError(items, job, "is no number of items")
		}
		c.values[job].number = c.values[job].number.Times(n)
	}
	t.note("%s is multiplied by %s", t.title(c.index), t.title(items.index))
	return nil
}
