package jobtable

import (
	"fmt"
	"slices"

	"github.com/schedbench/schedbench/internal/instance/schema"
)

// groupsBy reports whether the problem makes up families for want of a column.
// Jobs with setups are not grouped: each is its own family.
func (t *jobTable) groupsBy(p *schema.Problem) bool {
	return p.FamilyBy != nil && !t.has(schema.Family) && !t.hasSetups
}

// uses reports whether the problem has the field. Families that are made up have no limits.
func (t *jobTable) uses(p *schema.Problem, f field) bool {
	switch f {
	case schema.ID, machineField:
		return true
	case matrixField:
		return p.Matrix != nil
	case costMatrixField:
		return p.OtherMatrices != nil
	case schema.After, beforeField:
		return p.Links != nil
	case shiftsField, closedField:
		return p.Intervals != nil
	case afterReleaseField:
		return p.Flags != nil
	}
	madeUpFamilies := p.FamilyBy != nil && !t.has(schema.Family)
	if madeUpFamilies && isFamilyValue(p, f) {
		return f == p.FamilyBy || f == schema.Setup && t.has(f)
	}
	return schema.Find(p.Values(), f) != nil
}

func isFamilyValue(p *schema.Problem, f field) bool { return schema.Find(p.FamilyValues(), f) != nil }

// dropUnused leaves out the columns that the problem which was asked for does not have.
func (t *jobTable) dropUnused() error {
	p := t.asked()
	if p == nil {
		return nil
	}
	if f := p.Mark; !t.has(f) && f.Default == 0 {
		return t.errorf("%s needs a %s; %s", p.Name, f.Words, howToGive(f))
	}
	for _, c := range slices.Clone(t.columns) {
		clash := t.clash(p, c)
		if clash != "" && !c.isMapped() {
			return t.errorf("%s %s; choose another problem, or read the column that way with --column %s=%s", p.Name, clash, c.field.Key, t.title(c.index))
		}
		idleSetups := c.field == schema.Setup && t.groupsBy(p)
		used := t.uses(p, c.field) && !idleSetups
		// settleQuantity has kept a quantity only if it is needed.
		if used || c.field == schema.Items {
			continue
		}
		if err := t.leaveOut(p, c); err != nil {
			return err
		}
	}
	return nil
}

// givesSetups reports whether a cell or the option has a setup other than 0.
func (t *jobTable) givesSetups() bool {
	c := t.column(schema.Setup)
	switch {
	case c == nil:
		return false
	case c.inTable():
		return !t.all(c.index, isNothing)
	case c.index == fromMatrix:
		return true
	}
	return !isNothing(t.text(c, 0))
}

// leaveOut drops a column that the problem lacks, or refuses where a note is not enough.
func (t *jobTable) leaveOut(p *schema.Problem, c *column) error {
	lack := fmt.Sprintf("%s has no %s", p.Name, c.field.Words)
	if isFamilyValue(p, c.field) {
		lack += " without a family column"
	}
	isIdle := c.inTable() && c.field.Default != schema.None && t.all(c.index, isNothing)
	isLabel := c.field == schema.Family && !t.hasSetups
	switch {
	case !c.inTable():
		return t.errorf("%s: %s", t.source(c), lack)
	case c.hardens && c.field == schema.Due && p.Later:
		return t.errorf("%s has no due dates, but %s may be meant as a hard limit; add --column deadline=%[2]s or --ignore %[2]s", p.Name, t.title(c.index))
	case !isIdle && !isLabel && !t.isSettledByProblem(c.field):
		return t.errorf("the column %s sets %s, which %s lacks; %s, or solve without them with --ignore %[1]s", t.title(c.index), plural(c.field), p.Name, t.suggestProblem())
	}
	t.note("%s, so the column %s is ignored", lack, t.title(c.index))
	t.drop(c)
	return nil
}

// suggestProblem names a problem that has all the columns, if there is one.
func (t *jobTable) suggestProblem() string {
	for _, p := range schema.Problems {
		if p.Paper == "" && t.objection(p) == "" {
			return "choose another problem, such as " + p.Name
		}
	}
	return "choose another problem"
}

// clash says how the problem would charge a weight otherwise than its header says, or nothing.
func (t *jobTable) clash(p *schema.Problem, c *column) string {
	v := schema.Find(p.Values(), c.field)
	if v == nil || c.field != schema.Weight {
		return ""
	}
	switch {
	case v.Unit == schema.Cost && c.basis == perTime:
		return fmt.Sprintf("charges the weight once, but %s is for each unit of time", t.title(c.index))
	case v.Unit == schema.Rate && c.basis == total:
		return fmt.Sprintf("charges the weight for each unit of time, but %s is charged once", t.title(c.index))
	}
	return ""
}

// objection says why the table is not of the problem, or nothing.
func (t *jobTable) objection(p *schema.Problem) string {
	for _, c := range t.columns {
		if clash := t.clash(p, c); clash != "" {
			return clash
		}
		if t.uses(p, c.field) || c.field == schema.Items && t.whole {
			continue
		}
		if isFamilyValue(p, c.field) {
			return fmt.Sprintf("needs a family column to go with the %s", c.field.Words)
		}
		return fmt.Sprintf("has no %s (%s)", c.field.Words, t.source(c))
	}
	needed := []field{p.Mark}
	if t.needsDue(p) {
		needed = append(needed, schema.Due)
	}
	for _, f := range needed {
		if !t.has(f) {
			return fmt.Sprintf("needs the %s: %s", f.Words, howToGive(f))
		}
	}
	return ""
}

// needsDue reports whether the problem makes no sense without due dates. total-cost does, unless a column prices lateness.
func (t *jobTable) needsDue(p *schema.Problem) bool {
	pricesLateness := t.has(schema.Weight) || t.has(schema.Earliness) || t.has(schema.LateCost)
	return t.uses(p, schema.Due) && (!p.Later || pricesLateness)
}

func (t *jobTable) findSetups() error {
	t.hasSetups = t.givesSetups()
	return nil
}
