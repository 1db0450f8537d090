package jobtable

import (
	"github.com/schedbench/schedbench/internal/instance/schema"
)

// checkRemarks asks about a remark that cannot be honoured. --column is the answer that it changes nothing.
func (t *jobTable) checkRemarks() error {
	var unknown, apartFromUnit []string
	for _, c := range t.columns {
		settled := c.isMapped() && c.basis != perTime
		if !c.inTable() || !c.isNumeric() || settled {
			continue
		}
		if c.field.Unit == schema.Time && c.divides {
			c.basis = unsaid
		}
		if err := t.checkRemark(c); err != nil {
			return err
		}
		switch {
		case c.unknown && c.field.Unit == schema.Time && c.unit > 0:
			apartFromUnit = append(apartFromUnit, t.title(c.index))
		case c.unknown:
			unknown = append(unknown, t.title(c.index))
		}
	}
	if len(unknown) > 0 {
		t.note("the remark in %s is not understood, and is passed over", listed(unknown))
	}
	if len(apartFromUnit) > 0 {
		t.note("of the remark in %s only the unit is understood", listed(apartFromUnit))
	}
	return nil
}

func (t *jobTable) checkRemark(c *column) error {
	if c.isMapped() {
		return nil
	}
	if !t.canHonour(c) {
		return t.errorf("the header %s says more about the %s than can be honoured; convert the column and rename it, or read its numbers as they stand with --column %s=%[1]s",
			t.title(c.index), c.field.Words, c.field.Key)
	}
	if !c.each || t.has(schema.Items) || c.field == schema.Processing {
		return nil
	}
	return t.withoutQuantity(c)
}

// canHonour reports whether a later step gives the column's numbers the meaning that its header says.
func (t *jobTable) canHonour(c *column) bool {
	plainCount := c.field.Unit == schema.Count && c.basis == unsaid
	besideQuantity := t.has(schema.Items) && c.growsWithItems()
	switch {
	case c.alters && !plainCount:
		return false
	case c.withSetup && t.has(schema.Setup):
		return false
	case c.unknown && besideQuantity:
		// It may say that the number is for the whole job.
		return false
	}
	switch c.basis {
	case perTime:
		return c.isWeight()
	case perItem:
		return c.growsWithItems()
	case perBatch:
		return !besideQuantity
	case perOther:
		return false
	}
	return true
}
