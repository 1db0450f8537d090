package instfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/problems"
)

// uses reports whether the problem has the field. Setups in family-tardy belong
// to families, so they need a family column.
func (t *jobTable) uses(kind problems.Kind, f field) bool {
	if kind == problems.KindFamilyTardy && !t.has(fieldFamily) && (f == fieldSetup || f == fieldMaxTardy) {
		return false
	}
	s := schemas[kind]
	return slices.Contains(slices.Concat(s.whole, s.family, s.job), f)
}

// marks holds the field without which a table is not taken for the problem.
var marks = map[problems.Kind]field{
	problems.KindSetupCost:       fieldFamily,
	problems.KindFamilyTardy:     fieldDue,
	problems.KindBatchDelivery:   fieldDeliveryCost,
	problems.KindLateItems:       fieldItems,
	problems.KindBiasedTardiness: fieldDue,
}

// dropUnused leaves out the columns that the chosen problem does not have.
func (t *jobTable) dropUnused() error {
	kind := t.opts.problem
	if kind == "" {
		return nil
	}
	if f := marks[kind]; !t.has(f) && f != fieldItems {
		return t.errorf("%s needs a %s; %s", kind, fieldNames[f], howToGive(f))
	}
	for f, c := range t.columns {
		if c == nil || t.uses(kind, c.field) {
			continue
		}
		lack := fmt.Sprintf("%s has no %s", kind, fieldNames[f])
		if slices.Contains(schemas[kind].family, c.field) {
			lack += " without a family column"
		}
		if c.index == fromOption {
			return t.errorf("%s: %s", valueFlags[c.field], lack)
		}
		t.note("%s, so the column %s is ignored", lack, t.title(c.index))
		t.columns[f] = nil
	}
	return nil
}

// chooseProblem infers the problem if the columns leave only one.
func (t *jobTable) chooseProblem() error {
	if t.kind = t.opts.problem; t.kind != "" {
		return nil
	}
	var fitting []problems.Kind
	var objections []string
	for _, kind := range problems.Kinds() {
		if objection := t.objection(kind); objection != "" {
			objections = append(objections, fmt.Sprintf("\n  %s %s", kind, objection))
		} else {
			fitting = append(fitting, kind)
		}
	}
	why := "the only problem that fits the columns"
	if len(fitting) == 2 {
		// family-tardy and one other: due dates that differ may rule one out.
		other := fitting[0]
		if other == problems.KindFamilyTardy {
			other = fitting[1]
		}
		switch a, b := t.twoDueDates(); {
		case a >= 0 && other == problems.KindSetupCost:
			fitting = []problems.Kind{other}
			why = fmt.Sprintf("since the family %q has two due dates (%s and %s), which family-tardy forbids",
				t.label(fieldFamily, a), t.grid.RowName(t.jobs[a]), t.grid.RowName(t.jobs[b]))
		case a >= 0:
			fitting = []problems.Kind{problems.KindFamilyTardy}
		}
	}
	switch len(fitting) {
	case 0:
		return t.errorf("the columns fit none of the problems; choose one with --problem, or leave out a column with --ignore:%s", strings.Join(objections, ""))
	case 1:
		t.kind = fitting[0]
		t.note("read as %s (%s), %s", t.kind, objectives[t.kind], why)
		return nil
	}
	var choices string
	for _, kind := range fitting {
		choices += fmt.Sprintf("\n  --problem %s: %s", kind, objectives[kind])
	}
	return t.errorf("the columns fit more than one problem; choose:%s", choices)
}

var objectives = map[problems.Kind]string{
	problems.KindSetupCost:       "meet every deadline with the fewest changes of family",
	problems.KindFamilyTardy:     "a late job costs its weight, however late it is",
	problems.KindBatchDelivery:   "a late job costs its weight, and each batch a delivery",
	problems.KindLateItems:       "a late item costs its weight; p and w are those of one item",
	problems.KindBiasedTardiness: "a late job costs u, plus w for each unit of time that it is late",
}

// objection says why the table is not of the problem, or nothing.
func (t *jobTable) objection(kind problems.Kind) string {
	for _, c := range t.columns {
		if c == nil || t.uses(kind, c.field) {
			continue
		}
		if slices.Contains(schemas[kind].family, c.field) {
			return fmt.Sprintf("needs a family column to go with the %s", fieldNames[c.field])
		}
		if c.index == fromOption {
			return fmt.Sprintf("has no %s (%s)", fieldNames[c.field], valueFlags[c.field])
		}
		return fmt.Sprintf("has no %s (column %s)", fieldNames[c.field], t.title(c.index))
	}
	if f := marks[kind]; !t.has(f) {
		return fmt.Sprintf("needs a %s: %s", fieldNames[f], howToGive(f))
	}
	return ""
}

// twoDueDates returns two jobs of one family, or of a table without families,
// whose due dates differ, or -1.
func (t *jobTable) twoDueDates() (a, b int) {
	due, first := t.columns[fieldDue], map[string]int{}
	for job := range t.jobs {
		if due.at(job).empty {
			continue
		}
		family := t.label(fieldFamily, job)
		if other, ok := first[family]; !ok {
			first[family] = job
		} else if due.at(other).number != due.at(job).number {
			return other, job
		}
	}
	return -1, -1
}
