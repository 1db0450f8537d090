package public

import (
	"slices"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
)

// activity joins the rows of one job of a MaScLib file.
type activity struct{ own, due, mode mascRow }

// readMaScLib reads ILOG's one-machine instances with the objective of Thevenin,
// Zufferey and Widmer, which has no earliness costs.
func readMaScLib(src textfile.File, opts Options) ([]instance.Item, error) {
	r := newLineReader(src)
	kind := r.problemFor("a masclib file", opts, problems.KindTotalCost)
	sections := readMascSections(r)
	activities := joinActivities(r, sections)
	machine := theMachine(r, sections)
	if r.err != nil {
		return nil, r.err
	}
	decimals, earliness := 0, 0
	for _, a := range activities {
		decimals = max(decimals, a.due.fraction("TARDINESS_VARIABLE_COST").Decimals())
		if a.due.fraction("EARLINESS_VARIABLE_COST") != (decimal.Number{}) {
			earliness++
		}
	}
	in := &problems.Sequencing{Objective: kind}
	var modeCosts []int64
	var lines []int
	for _, a := range activities {
		a.mode.require("RESOURCE_ID", machine.text("RESOURCE_ID"))
		in.Jobs = append(in.Jobs, a.job(decimals))
		modeCosts = append(modeCosts, a.mode.cost("MODE_COST", decimals))
		lines = append(lines, a.mode.line)
	}
	if machine.has("SETUP_MATRIX_ID") {
		addMascSetups(in, machine, sections["SETUP_MATRIX"], activities, decimals)
	} else if rows := sections["SETUP_MATRIX"]; rows != nil {
		rows[0].fail("the RESOURCE has no SETUP_MATRIX_ID for this matrix")
	}
	if r.err != nil {
		return nil, r.err
	}
	offset := chargeModes(r, in, modeCosts)
	note := "a MaScLib file, read as total-cost: mode, setup, tardiness and rejection costs"
	if offset > 0 {
		note += "; the set's value is the cost plus the sum of MODE_COST, of which a rejected job gets its own back"
	}
	item := r.shopItem(src.Stem(), in, lines, note)
	if earliness > 0 {
		item.Notes = append(item.Notes, "the file's earliness costs are ignored, as they are in the published values")
	}
	item.CostDecimals = decimals
	item.Terms.Offset = offset
	return r.result(item)
}

func theMachine(r *lineReader, sections map[string][]mascRow) mascRow {
	for _, model := range sections["MODEL"] {
		model.require("START_MIN", "0")
	}
	resources := sections["RESOURCE"]
	if len(resources) == 0 {
		r.fail("the file has no RESOURCE")
		return mascRow{}
	}
	if len(resources) > 1 {
		resources[1].fail("a second RESOURCE, but schedbench schedules one machine")
	}
	resources[0].require("CAPACITY", "1")
	resources[0].require("START_MIN", "0")
	return resources[0]
}

// joinActivities finds the one DUE_DATE and the one MODE of each ACTIVITY.
func joinActivities(r *lineReader, sections map[string][]mascRow) []activity {
	if len(sections["ACTIVITY"]) == 0 {
		r.fail("the file ends without an ACTIVITY")
	}
	byID := map[string]map[string]mascRow{}
	names := []string{"ACTIVITY", "DUE_DATE", "MODE"}
	for _, name := range names {
		byID[name] = map[string]mascRow{}
		for _, row := range sections[name] {
			id := row.text("ACTIVITY_ID")
			if _, twice := byID[name][id]; twice {
				row.fail("a second %s for activity %s", name, message.Clip(id))
			}
			byID[name][id] = row
			if _, known := byID["ACTIVITY"][id]; !known {
				row.fail("there is no activity %s", message.Clip(id))
			}
		}
	}
	return convert(sections["ACTIVITY"], func(row mascRow) activity {
		id := row.text("ACTIVITY_ID")
		for _, name := range names {
			if _, ok := byID[name][id]; !ok {
				row.fail("activity %s has no %s; is the file cut short?", message.Clip(id), name)
			}
		}
		return activity{row, byID["DUE_DATE"][id], byID["MODE"][id]}
	})
}

func (row mascRow) cost(column string, decimals int) int64 {
	return row.r.scaled(decimal.FromInt(row.number(column)), decimals)
}

func (a activity) job(decimals int) problems.SequencingJob {
	a.own.require("PERFORMED_STATUS", "PerformedOrUnperformed")
	a.due.require("TYPE", "End")
	a.mode.require("REQUIRED_CAPACITY", "1")
	a.mode.require("UNPERFORMED_SETUP_TIME", "0")
	a.mode.require("UNPERFORMED_SETUP_COST", "0")
	time := a.mode.number("PROCESSING_TIME")
	return problems.SequencingJob{
		ID:         a.own.text("ACTIVITY_ID"),
		Time:       time,
		Release:    max(a.mode.number("START_MIN"), a.mode.number("END_MIN")-time),
		Deadline:   new(min(a.mode.number("END_MAX"), a.mode.number("START_MAX")+time)),
		Due:        a.due.number("DUE_TIME"),
		Weight:     a.due.r.scaled(a.due.fraction("TARDINESS_VARIABLE_COST"), decimals),
		RejectCost: new(a.mode.cost("UNPERFORMED_COST", decimals)),
	}
}

// addMascSetups makes a family of each setup state that a job has.
func addMascSetups(in *problems.Sequencing, machine mascRow, rows []mascRow, activities []activity, decimals int) {
	changes := map[[2]string]mascRow{}
	for _, row := range rows {
		row.require("SETUP_MATRIX_ID", machine.text("SETUP_MATRIX_ID"))
		pair := [2]string{row.text("FROM_STATE"), row.text("TO_STATE")}
		if _, twice := changes[pair]; twice {
			row.fail("a second setup from state %s to state %s", pair[0], pair[1])
		}
		if pair[0] == pair[1] {
			row.require("SETUP_TIME", "0")
			row.require("SETUP_COST", "0")
		}
		changes[pair] = row
	}
	change := func(from, to string) (time, cost int64) {
		row, ok := changes[[2]string{from, to}]
		if !ok {
			machine.fail("its SETUP_MATRIX has no row from state %s to state %s", message.Clip(from), message.Clip(to))
			return 0, 0
		}
		return row.number("SETUP_TIME"), row.cost("SETUP_COST", decimals)
	}
	var states []string
	for j, a := range activities {
		state := a.own.text("SETUP_STATE")
		if !slices.Contains(states, state) {
			states = append(states, state)
		}
		if len(states)*len(states) > len(rows) {
			a.own.fail("the SETUP_MATRIX has too few rows for %d states", len(states))
			return
		}
		in.Jobs[j].Family = slices.Index(states, state)
	}
	in.SetupMatrix, in.SetupCostMatrix = square(len(states)), square(len(states))
	for f, state := range states {
		time, cost := change(machine.text("INITIAL_SETUP_STATE"), state)
		in.Families = append(in.Families, problems.SequencingFamily{ID: state, Setup: time, SetupCost: cost})
		for g, next := range states {
			in.SetupMatrix[f][g], in.SetupCostMatrix[f][g] = change(state, next)
		}
	}
	if !slices.ContainsFunc(in.SetupMatrix, func(row []int64) bool { return slices.Max(row) > 0 }) &&
		!slices.ContainsFunc(in.Families, func(f problems.SequencingFamily) bool { return f.Setup > 0 }) {
		in.SetupMatrix = nil
	}
}

// chargeModes makes each job that is done pay its mode cost. Without families that
// is part of its setup cost. A family has no cost for each job, so there all jobs pay
// it in the returned offset, and get it back if rejected. That needs a mode cost no
// higher than the cost of rejection; otherwise the families are dissolved.
func chargeModes(r *lineReader, in *problems.Sequencing, modeCosts []int64) (offset int64) {
	keepFamilies := len(in.Families) > 0 && len(in.Families) < in.Len()
	for j, job := range in.Jobs {
		keepFamilies = keepFamilies && modeCosts[j] <= *job.RejectCost
	}
	if keepFamilies {
		for j, cost := range modeCosts {
			*in.Jobs[j].RejectCost -= cost
			offset += cost
			if offset > problems.MaxValue {
				r.fail("the mode costs add up to more than the limit %d", problems.MaxValue)
				return 0
			}
		}
		return offset
	}
	if len(in.Families) > 0 && in.Len() > instance.MaxMatrixSide {
		r.fail("a MODE_COST above an UNPERFORMED_COST needs a matrix of jobs, and %d are more than its limit of %d", in.Len(), instance.MaxMatrixSide)
		return 0
	}
	dissolveFamilies(in)
	for j, cost := range modeCosts {
		in.Jobs[j].SetupCost += cost
		for i, row := range in.SetupCostMatrix {
			if i != j {
				row[j] += cost
			}
		}
	}
	return 0
}

// dissolveFamilies gives each job the setups of its family.
func dissolveFamilies(in *problems.Sequencing) {
	if len(in.Families) == 0 {
		return
	}
	ofJobs := func(matrix [][]int64) [][]int64 {
		if matrix == nil {
			return nil
		}
		return convert(in.Jobs, func(from problems.SequencingJob) []int64 {
			return convert(in.Jobs, func(to problems.SequencingJob) int64 { return matrix[from.Family][to.Family] })
		})
	}
	in.SetupMatrix = ofJobs(in.SetupMatrix)
	in.SetupCostMatrix = ofJobs(in.SetupCostMatrix)
	for j := range in.Jobs {
		job := &in.Jobs[j]
		job.Setup = in.Families[job.Family].Setup
		job.SetupCost = in.Families[job.Family].SetupCost
		job.Family = 0
	}
	in.Families = nil
}
