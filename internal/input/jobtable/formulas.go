package jobtable

import (
	"slices"
)

// refuseFaults stops at a workbook's cell that is read, but whose value cannot be trusted.
func (t *jobTable) refuseFaults() error {
	if t.book == nil {
		return nil
	}
	for r := t.header + 1; r < len(t.grid.Rows); r++ {
		holdsTotals := !t.isJob(r) && slices.ContainsFunc(t.grid.Rows[r], isTotalLabel)
		if holdsTotals {
			continue
		}
		for _, c := range t.columns {
			if err := t.grid.Marks(r, c.index).Fault; err != nil {
				return t.errorf("%s (%s): %w", t.grid.CellName(r, c.index), t.title(c.index), err)
			}
		}
	}
	return nil
}

// noteZeros names each column's first formula that may hold a placeholder.
func (t *jobTable) noteZeros() error {
	for _, c := range t.columns {
		for i := range t.size(c) {
			if t.marks(c, i).Doubtful {
				t.note("%s: the formula's saved value 0 is read unchecked, like others there; a script or a circular reference also leaves 0, so recalculate the workbook if in doubt", t.place(c, i))
				break
			}
		}
	}
	return nil
}
