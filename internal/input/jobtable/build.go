package jobtable

import (
	"cmp"
	"errors"
	"slices"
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
	if err := t.fillMatrices(s, in); err != nil {
		return err
	}
	if err := t.fillCalendar(s, in); err != nil {
		return err
	}
	t.fillLinks(in)
	if fault, ok := errors.AsType[*problems.FieldError](in.Validate()); ok {
		job := fault.Index
		switch fault.List {
		case "families":
			job = families.members[fault.Index][0]
		case schema.Downtime.Key:
			job = 0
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
	families.ownSetups = make([]bool, len(families.ids))
	for i, id := range families.ids {
		index := list.Add(in, id)
		owner := "the family " + quoted([]string{id})
		values := list.Values
		if t.takesOwnSetups() && t.haveOwnSetups(families.members[i]) {
			families.ownSetups[i] = true
			values = slices.DeleteFunc(slices.Clone(values), func(v schema.Value) bool { return v.Field == schema.Setup })
		}
		if err := t.shared(s, in, values, index, families.members[i], owner); err != nil {
			return err
		}
	}
	return nil
}

func (t *jobTable) fillJobs(s scale, in problems.Instance, families *grouping) error {
	list := t.problem.Jobs
	list.Grow(in, len(t.jobs))
	isNamed := t.has(schema.ID) || len(t.jobs) < len(t.allJobs)
	for job := range t.jobs {
		if isNamed {
			*list.ID(in, job) = strings.Clone(schema.OwnID(t.jobName(job), job))
		}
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
	case v.Overrides && (families == nil || !families.ownSetups[families.of[job]]):
		return schema.None, nil
	case v.Overrides && t.column(v.Field).at(job).empty:
		return 0, t.cellError(t.column(v.Field), job, "the %s is empty, and the other jobs of its family have several", v.Words)
	case v.Overrides:
		return t.integer(s, v, job)
	case v.Field == schema.Family && families != nil:
		return int64(families.of[job]), nil
	case v.Field == schema.Family, t.isOfFamily(v.Field):
		return 0, nil
	}
	if c := t.column(v.Field); c != nil && v.Default == schema.None && c.at(job).empty {
		return schema.None, nil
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
		isIdle := v.Field == schema.Weight && t.uses(p, schema.Due) && !t.has(schema.Due)
		if missing && !goesWithoutSaying && !isIdle {
			assumed = append(assumed, v.Words+" "+decimal.Format(v.Default, 0))
		}
	}
	if len(assumed) > 0 {
		t.note("assumed for want of a column: %s", listed(assumed))
	}
	if due := t.column(schema.Due); due != nil && p.OwnFamilies {
		if job := slices.IndexFunc(due.values, value.isEmpty); job >= 0 {
			t.note("a job without a due date, as in %s, is never late or early", t.rowOf(job))
		}
	}
	if deadline := t.column(schema.Deadline); deadline != nil {
		t.note("%s is a hard deadline: no schedule may miss it", t.title(deadline.index))
	}
	if holding := t.column(schema.Holding); holding != nil && holding.inTable() {
		t.note("%s is charged from the start until the job ends; if it is for ending early, give --column e=%[1]s", t.title(holding.index))
	}
	if !t.has(schema.ID) {
		t.note("there is no id column, so the jobs are numbered from 1")
	}
}

// checkFilled refuses an empty cell, except where jobs share the value or may lack it.
func (t *jobTable) checkFilled() error {
	fields := []field{schema.ID}
	for _, v := range t.problem.Jobs.Values {
		if !t.mayLack(v) && !v.Overrides && !t.isOfFamily(v.Field) {
			fields = append(fields, v.Field)
		}
	}
	if t.problem.FamilyBy != nil && !t.has(schema.Family) {
		fields = append(fields, t.problem.FamilyBy)
	}
	for job := range t.jobs {
		for _, f := range fields {
			c := t.column(f)
			isMoot := pricesTiming(f) && t.isNeverLate(job)
			if c != nil && t.text(c, job) == "" && !isMoot {
				return t.cellError(c, job, "the %s is empty", f.Words)
			}
		}
	}
	return nil
}

// mayLack reports whether an empty cell plainly means none: no limit, no release date, or none of the costs that only some jobs have.
func (t *jobTable) mayLack(v schema.Value) bool {
	return v.Field == schema.Release || v.Default == schema.None || v.Later || v.Field == schema.Earliness && v.Default == 0
}

// isNeverLate reports whether a job has no due date, and so needs no weight.
func (t *jobTable) isNeverLate(job int) bool {
	due := t.column(schema.Due)
	return due != nil && t.problem.OwnFamilies && due.at(job).empty
}

// faultError places what validation found at the job's cell.
func (t *jobTable) faultError(s scale, fault *problems.FieldError, job int) error {
	f := fieldNamed(fault.Field)
	c := cmp.Or(t.column(f), t.column(schema.Processing))
	if f == schema.After {
		return t.cellError(cmp.Or(t.column(f), t.column(beforeField)), job, "%s", fault.Cause)
	}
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
