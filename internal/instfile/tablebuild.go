package instfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
)

// label returns a job's id or family, or "" if there is no such column.
func (t *jobTable) label(f field, job int) string {
	if !t.has(f) {
		return ""
	}
	text := t.text(t.columns[f], job)
	// An apostrophe keeps text such as =A1 from being run as a formula.
	if len(text) > 2 && text[0] == '\'' && strings.ContainsRune("=+-@", rune(text[1])) {
		text = text[1:]
	}
	return norm.NFC.String(text)
}

// build makes the instance once every cell is read.
func (t *jobTable) build() (Item, error) {
	s, err := t.chooseScale()
	if err != nil {
		return Item{}, err
	}
	layout := schemas[t.kind]
	t.noteDefaults(layout)
	if err := t.checkFilled(layout); err != nil {
		return Item{}, err
	}
	f := &flat{kind: t.kind, jobs: len(t.jobs)}
	all := make([]int, len(t.jobs))
	for job := range all {
		all[job] = job
	}
	if f.whole, err = t.shared(s, layout.whole, all, "a "+string(t.kind)+" instance"); err != nil {
		return Item{}, err
	}
	var familyOf []int
	var members [][]int
	if layout.family != nil {
		var ids []string
		ids, familyOf, members = t.groupFamilies(s)
		for i, id := range ids {
			family, err := t.shared(s, layout.family, members[i], "the family "+quoted([]string{id}))
			if err != nil {
				return Item{}, err
			}
			family.id = id
			f.families = append(f.families, family)
		}
	}
	f.job = func(job int) record {
		r := record{id: strings.Clone(t.label(fieldID, job))}
		for _, field := range layout.job {
			if field == fieldFamily {
				r.numbers[field] = int64(familyOf[job])
			} else if field.isNumber() && err == nil {
				r.numbers[field], err = t.integer(s, field, job)
			}
		}
		return r
	}
	in := f.build()
	if err != nil {
		return Item{}, err
	}
	if fault, ok := errors.AsType[*problems.FieldError](in.Validate()); ok {
		job := fault.Index
		if fault.List == "families" {
			job = members[fault.Index][0]
		}
		return Item{}, t.faultError(s, fault, job)
	}
	return Item{Instance: in, TimeDecimals: s.time, CostDecimals: s.cost, Calendar: t.calendar}, nil
}

func (t *jobTable) noteDefaults(layout schema) {
	var assumed []string
	if t.kind == problems.KindFamilyTardy && !t.has(fieldFamily) {
		t.note("there is no family column, so the jobs of each due date are a family, without setups")
		layout.family = nil
	}
	for _, f := range slices.Concat(layout.job, layout.family, layout.whole) {
		if !t.has(f) && f.isNumber() && f != fieldMaxTardy {
			assumed = append(assumed, fieldNames[f]+" "+decimal.Format(tableDefault(f), 0))
		}
	}
	if len(assumed) > 0 {
		t.note("assumed for want of a column: %s", listed(assumed))
	}
	if !t.has(fieldID) {
		t.note("there is no id column, so the jobs are numbered from 1")
	}
}

// checkFilled refuses an empty cell, except where jobs share the value.
func (t *jobTable) checkFilled(layout schema) error {
	fields := layout.job
	if t.kind == problems.KindFamilyTardy && !t.has(fieldFamily) {
		fields = append(slices.Clip(fields), fieldDue)
	}
	for job := range t.jobs {
		for _, f := range fields {
			if c := t.columns[f]; c != nil && t.text(c, job) == "" {
				return t.cellError(c, job, "the %s is empty", fieldNames[f])
			}
		}
	}
	return nil
}

// groupFamilies numbers the families in the order in which they first appear.
func (t *jobTable) groupFamilies(s scale) (ids []string, familyOf []int, members [][]int) {
	index := map[string]int{}
	familyOf = make([]int, len(t.jobs))
	for job := range t.jobs {
		id := t.label(fieldFamily, job)
		if !t.has(fieldFamily) {
			due, _ := t.columns[fieldDue].at(job).number.Truncate(s.time) // shared reports a failure
			id = dueFamily(decimal.Format(due, s.time))
		}
		family, ok := index[id]
		if !ok {
			family, index[id] = len(ids), len(ids)
			ids, members = append(ids, strings.Clone(id)), append(members, nil)
		}
		familyOf[job], members[family] = family, append(members[family], job)
	}
	if t.has(fieldFamily) {
		t.noteSpellings(ids)
	}
	return ids, familyOf, members
}

// noteSpellings points out families that may be one, typed in two ways.
func (t *jobTable) noteSpellings(ids []string) {
	var pairs []string
	spelling := map[string]string{}
	for _, id := range ids {
		key := strings.Join(wordsOf(id), " ")
		if other, ok := spelling[key]; ok {
			pairs = append(pairs, fmt.Sprintf("%q and %q", textfile.Clip(other), textfile.Clip(id)))
		}
		spelling[key] = id
	}
	if len(pairs) > 0 {
		t.note("these families are spelled almost alike, but count as two: %s", listed(pairs))
	}
}

// shared reads the values that jobs have in common, as their family or instance,
// which is called owner. One cell of a column is enough, but none may differ.
func (t *jobTable) shared(s scale, fields []field, jobs []int, owner string) (record, error) {
	var r record
	for _, f := range fields {
		if !f.isNumber() {
			continue
		}
		c, first := t.columns[f], -1
		for _, job := range jobs {
			if c != nil && c.at(job).empty {
				continue
			}
			x, err := t.integer(s, f, job)
			switch {
			case err != nil:
				return r, err
			case first < 0:
				first, r.numbers[f] = job, x
			case x != r.numbers[f]:
				return r, t.cellError(c, job, "%s can have only one %s, but it is %s here and %s in %s",
					owner, fieldNames[f], textfile.Clip(t.text(c, job)), textfile.Clip(t.text(c, first)), t.grid.RowName(t.jobs[first]))
			}
		}
		if first < 0 && f != fieldMaxTardy {
			return r, t.cellError(c, jobs[0], "the %s is empty throughout %s", fieldNames[f], owner)
		}
		if first < 0 {
			r.numbers[f] = noLimit
		}
	}
	return r, nil
}

// faultError places what validation found at the job's cell.
func (t *jobTable) faultError(s scale, fault *problems.FieldError, job int) error {
	f, _ := fieldNamed(fault.Field)
	c := cmp.Or(t.columns[f], t.columns[fieldTime])
	if f == fieldID {
		id := t.label(fieldID, job)
		first := 0
		for t.label(fieldID, first) != id {
			first++
		}
		return t.cellError(c, job, "duplicate id %q, also in %s; to number the jobs instead, add --ignore %s",
			textfile.Clip(id), t.grid.RowName(t.jobs[first]), t.title(c.index))
	}
	if f == fieldItems {
		return t.cellError(c, job, "%s", fault.Cause)
	}
	return t.cellError(c, job, "%s%s", fault.Cause, s.advice())
}
