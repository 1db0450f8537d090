package problems

import (
	"fmt"
	"slices"

	"github.com/schedbench/schedbench/internal/instance/schema"
)

// Validate implements Instance. The horizon is the last release date, due date worth
// waiting for or end of a downtime, plus all the work with the longest setups and the
// longest closing setup. Every job may end anywhere up to it, and pay its reject
// cost and its dearest changeover too, without overflow.
func (in *Sequencing) Validate() error {
	v := newValidator(in, func(j int) bool { return in.Jobs[j].ID != "" })
	if !slices.ContainsFunc(sequencingSchemas, func(p *schema.Problem) bool { return p.Name == string(in.Objective) }) {
		v.fail("problem", fmt.Sprintf("%q is no objective of Sequencing", in.Objective))
	}
	in.validateFamilies(v)
	longest := in.validateMatrix(v, schema.MatrixKey, in.SetupMatrix)
	dearest := in.validateMatrix(v, schema.SetupCostMatrix.Key, in.SetupCostMatrix)
	if in.SetupCostMatrix != nil && in.Objective != KindTotalCost {
		v.fail(schema.SetupCostMatrix.Key, in.lacks())
	}
	in.validateDowntime(v)
	for j := range in.Jobs {
		v.at("jobs", j)
		in.validateJob(v, &in.Jobs[j])
		in.validateObjective(v, &in.Jobs[j])
	}
	in.validatePrecedences(v)
	if v.err != nil {
		return v.err
	}
	in.validateCosts(v, in.horizon(v, longest), dearest)
	return v.err
}

func (in *Sequencing) lacks() string { return string(in.Objective) + " has no such value" }

func (in *Sequencing) validateFamilies(v *validator) {
	v.distinct("families", len(in.Families), func(f int) string { return in.Families[f].ID })
	for f, family := range in.Families {
		v.at("families", f)
		v.number("setup", family.Setup)
		v.number("closing_setup", family.ClosingSetup)
		in.validateTotalCostOnly(v, "setup_cost", family.SetupCost)
		in.validateTotalCostOnly(v, "closing_cost", family.ClosingCost)
	}
}

func (in *Sequencing) validateTotalCostOnly(v *validator, field string, x int64) {
	if x == 0 {
		return
	}
	if in.Objective != KindTotalCost {
		v.fail(field, in.lacks())
	}
	v.number(field, x)
}

// validateMatrix returns the largest entry of each column, or nil without a matrix.
func (in *Sequencing) validateMatrix(v *validator, key string, matrix [][]int64) (largest []int64) {
	if matrix == nil {
		return nil
	}
	size, of := len(in.Families), "family"
	if size == 0 {
		size, of = len(in.Jobs), "job"
	}
	v.at("", 0)
	if len(matrix) != size {
		v.fail(key, fmt.Sprintf("it has %d rows, but needs %d: one for each %s", len(matrix), size, of))
	}
	largest = make([]int64, size)
	for i, row := range matrix {
		if len(row) != size {
			v.fail(key, fmt.Sprintf("row %d has %d entries, but needs %d: one for each %s", i+1, len(row), size, of))
		}
		for j := 0; j < size && v.err == nil; j++ {
			switch x := row[j]; {
			case x < 0 || x > MaxValue:
				v.fail(key, fmt.Sprintf("entry %d of row %d is %d, outside 0 to %d", j+1, i+1, x, MaxValue))
			case i != j:
				largest[j] = max(largest[j], x)
			case x != 0 && len(in.Families) > 0:
				v.fail(key, fmt.Sprintf("entry %d of row %[1]d is %d, but there is no setup within a family", i+1, x))
			}
		}
	}
	return largest
}

func (in *Sequencing) validateDowntime(v *validator) {
	if len(in.Downtime) > schema.MaxIntervals {
		v.at("", 0)
		v.fail("downtime", fmt.Sprintf("%d intervals are more than the limit of %d", len(in.Downtime), schema.MaxIntervals))
		return
	}
	for i, down := range in.Downtime {
		v.at("downtime", i)
		v.number("start", down.Start)
		v.number("end", down.End)
		if down.End < down.Start {
			v.fail("end", fmt.Sprintf("this interval ends at %d, before its start %d", down.End, down.Start))
		}
	}
}

// validateJob checks the values that mean the same in every objective.
func (in *Sequencing) validateJob(v *validator, job *SequencingJob) {
	hasFamilies := len(in.Families) > 0
	if hasFamilies || job.Family != 0 {
		v.family(job.Family, len(in.Families))
	}
	v.number("setup", job.Setup)
	v.number("r", job.Release)
	v.number("closing_setup", job.ClosingSetup)
	v.limit("deadline", job.Deadline)
	v.limit("setup", job.OwnSetup)
	const ofFamily = "where there are families, this belongs to the family and not to a job"
	switch {
	case job.Due < -MaxValue || job.Due > MaxValue:
		v.fail("d", fmt.Sprintf("%d is beyond the limit ±%d, past which sums could overflow int64", job.Due, MaxValue))
	case job.NoDue && job.Due != 0:
		v.fail("d", fmt.Sprintf("it is %d, but NoDue is set", job.Due))
	case job.OwnSetup != nil && !hasFamilies:
		v.fail("setup", "OwnSetup replaces the setup of a family, but there are no families; use Setup")
	case job.OwnSetup != nil && in.SetupMatrix != nil:
		v.fail("setup", "a job cannot replace its family's setup where there is a setup_matrix")
	case !hasFamilies:
	case job.Setup != 0:
		v.fail("setup", "where there are families, a job replaces its family's setup with OwnSetup, not Setup")
	case job.ClosingSetup != 0:
		v.fail("closing_setup", ofFamily)
	case job.SetupCost != 0:
		v.fail("setup_cost", ofFamily)
	case job.ClosingCost != 0:
		v.fail("closing_cost", ofFamily)
	}
}

// validateObjective refuses the values of a job that the objective lacks.
func (in *Sequencing) validateObjective(v *validator, job *SequencingJob) {
	kind := in.Objective
	switch {
	case job.Due != 0 && !in.hasDueDates():
		v.fail("d", in.lacks())
	case job.Weight != 0 && (kind == KindMaxTardiness || kind == KindMakespan):
		v.fail("w", in.lacks())
	case job.Earliness != 0 && kind != KindEarlinessTardiness && kind != KindTotalCost:
		v.fail("e", in.lacks())
	case job.RejectCost != nil && kind != KindTotalCost:
		v.fail("reject_cost", in.lacks())
	}
	v.limit("reject_cost", job.RejectCost)
	in.validateTotalCostOnly(v, "u", job.LateCost)
	in.validateTotalCostOnly(v, "h", job.Holding)
	in.validateTotalCostOnly(v, "setup_cost", job.SetupCost)
	in.validateTotalCostOnly(v, "closing_cost", job.ClosingCost)
}

// horizon returns the time that Validate describes, given the longest change to each family.
func (in *Sequencing) horizon(v *validator, longest []int64) int64 {
	time, _ := totals()
	for _, down := range in.Downtime {
		time.sum = max(time.sum, down.End)
	}
	for j := range in.Jobs {
		job := &in.Jobs[j]
		time.sum = max(time.sum, job.Release)
		if job.Earliness > 0 || in.Objective == KindEarlinessTardiness {
			time.sum = max(time.sum, job.Due)
		}
	}
	var closing int64
	for j := 0; j < len(in.Jobs) && v.err == nil; j++ {
		v.at("jobs", j)
		setup := in.changeoverTo(j, -1).time
		if longest != nil {
			setup = max(setup, longest[in.family(j)])
		}
		v.add(&time, "p", in.Jobs[j].Time, 1)
		v.add(&time, "setup", setup, 1)
		longer := max(in.closing(j).time-closing, 0)
		v.add(&time, "closing_setup", longer, 1)
		closing += longer
	}
	return time.sum
}

// validateCosts sums the worst of every cost, given the dearest change to each family.
func (in *Sequencing) validateCosts(v *validator, horizon int64, dearest []int64) {
	_, cost := totals()
	var closing int64
	for j := 0; j < len(in.Jobs) && v.err == nil; j++ {
		v.at("jobs", j)
		job := &in.Jobs[j]
		units := max(horizon-job.Due, 0)
		if units > MaxValue {
			v.fail("d", fmt.Sprintf("with %d here the tardiness can exceed %d and could overflow int64; scale the data down", job.Due, MaxValue))
		}
		if in.Objective == KindTardyJobs {
			units = 1
		}
		v.add(&cost, "w", job.Weight, units)
		v.add(&cost, "e", job.Earliness, max(job.Due, 0))
		if in.Objective != KindTotalCost {
			continue
		}
		v.add(&cost, "u", job.LateCost, 1)
		v.add(&cost, "h", job.Holding, horizon)
		if job.RejectCost != nil {
			v.add(&cost, "reject_cost", *job.RejectCost, 1)
		}
		change := in.changeoverTo(j, -1).cost
		if dearest != nil {
			change = max(change, dearest[in.family(j)])
		}
		v.add(&cost, "setup_cost", change, 1)
		dearer := max(in.closing(j).cost-closing, 0)
		v.add(&cost, "closing_cost", dearer, 1)
		closing += dearer
	}
}
