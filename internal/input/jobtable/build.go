package jobtable

import (
	"cmp"
	"errors"
	"strings"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/problems"
)

// build makes the instance once every cell is read.
func (t *jobTable) build() error {
	s, err := t.chooseScale()
	if err != nil {
		return err
	}
	t.noteDefaults()
	if err := t.checkFilled(); err != nil {
		return err
	}
	in := instance.New(t.problem)
	families := t.groupFamilies(s)
	if err := t.fillWhole(s, in); err != nil {
		return err
	}
	if err := t.fillFamilies(s, in, families); err != nil {
		return err
	}
	if err := t.fillJobs(s, in, families); err != nil {
		return err
	}
	if err := t.fillMatrix(s, in); err != nil {
		return err
	}
	if fault, ok := errors.AsType[*problems.FieldError](in.Validate()); ok {
		job := fault.Index
		if fault.List == "families" {
			job = families.members[fault.Index][0]
		}
		return t.faultError(s, fault, job)
	}
	t.item.Instance = in
	t.item.TimeDecimals = s.time
	t.item.CostDecimals = s.cost
	return nil
}

// fillWhole sets the values of the whole instance.
func (t *jobTable) fillWhole(s scale, in problems.Instance) error {
	all := make([]int, len(t.jobs))
	for job := range all {
		all[job] = job
	}
	return t.shared(s, in, t.problem.Whole, 0, all, "a "+t.problem.Name+" instance")
}

func (t *jobTable) fillFamilies(s scale, in problems.Instance, families *grouping) error {
	if families == nil {
		return nil
	}
	list := t.problem.Families
	for i, id := range families.ids {
		index := list.Add(in, id)
		owner := "the family " + quoted([]string{id})
		if err := t.shared(s, in, list.Values, index, families.members[i], owner); err != nil {
			return err
		}
	}
	return nil
}

func (t *jobTable) fillJobs(s scale, in problems.Instance, families *grouping) error {
	list := t.problem.Jobs
	list.Grow(in, len(t.jobs))
	for job := range t.jobs {
		*list.ID(in, job) = strings.Clone(schema.OwnID(t.label(schema.ID, job), job))
		for _, v := range list.Values {
			x, err := t.jobValue(s, v, job, families)
			if err != nil {
				return err
			}
			v.Set(in, job, x)
		}
	}
	return nil
}

// jobValue returns one of a job's own values, which is 0 if its family has it instead.
func (t *jobTable) jobValue(s scale, v schema.Value, job int, families *grouping) (int64, error) {
	switch {
	case v.Later:
		return v.Default, nil
	case v.Field == schema.Family && families != nil:
		return int64(families.of[job]), nil
	case v.Field == schema.Family, t.isOfFamily(v.Field):
		return 0, nil
	}
	return t.integer(s, v, job)
}

// noteDefaults says what is assumed where a column is missing.
func (t *jobTable) noteDefaults() {
	p := t.problem
	if t.groupsBy(p) {
		t.note("there is no family column, so the jobs of each %s are a family, without setups", p.FamilyBy.Words)
	} else if p.Families != nil && !t.has(schema.Family) && t.has(schema.Setup) {
		t.note("there is no family column, so each job is a family with its own setup")
	}
	var assumed []string
	for _, v := range p.Values() {
		missing := !t.has(v.Field) && t.uses(p, v.Field) && v.Unit != schema.Name
		goesWithoutSaying := v.Default == schema.None || v.Default == 0 && p.OwnFamilies
		if missing && !goesWithoutSaying {
			assumed = append(assumed, v.Words+" "+decimal.Format(v.Default, 0))
		}
	}
	if len(assumed) > 0 {
		t.note("assumed for want of a column: %s", listed(assumed))
	}
	if !t.has(schema.ID) {
		t.note("there is no id column, so the jobs are numbered from 1")
	}
}

// checkFilled refuses an empty cell, except where jobs share the value or it is a release date.
func (t *jobTable) checkFilled() error {
	fields := []field{schema.ID}
	for _, v := range t.problem.Jobs.Values {
		if v.Field != schema.Release && !t.isOfFamily(v.Field) {
			fields = append(fields, v.Field)
		}
	}
	if t.problem.FamilyBy != nil && !t.has(schema.Family) {
		fields = append(fields, t.problem.FamilyBy)
	}
	for job := range t.jobs {
		for _, f := range fields {
			if c := t.column(f); c != nil && t.text(c, job) == "" {
				return t.cellError(c, job, "the %s is empty", f.Words)
			}
		}
	}
	return nil
}

// faultError places what validation found at the job's cell.
func (t *jobTable) faultError(s scale, fault *problems.FieldError, job int) error {
	f := fieldNamed(fault.Field)
	c := cmp.Or(t.column(f), t.column(schema.Processing))
	if f == schema.ID {
		id := t.label(schema.ID, job)
		first := 0
		for t.label(schema.ID, first) != id {
			first++
		}
		return t.cellError(c, job, "duplicate id %q, also in %s; to number the jobs instead, add --ignore %s",
			message.Clip(id), t.rowOf(first), t.title(c.index))
	}
	if f != nil && f.Unit == schema.Count {
		return t.cellError(c, job, "%s", fault.Cause)
	}
	return t.cellError(c, job, "%s%s", fault.Cause, s.advice())
}
