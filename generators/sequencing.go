package generators

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/schedbench/schedbench/problems"
)

// This file holds the recipe of Potts and Van Wassenhove (Operations Research 33,
// 1985), which the sequencing objectives share.

// maxMatrixRows keeps a setup matrix within 200 MB.
const maxMatrixRows = 5000

// The values of the parameter setups.
const (
	noSetups = iota
	singleSetups
	matrixSetups
)

var (
	weightParams = []Param{
		integer("w_max", "largest weight", 10, 1, maxRange),
		equalParam,
	}

	weightedTardiness  = sequencingGenerator(problems.KindWeightedTardiness, "random jobs with weights and due dates", weightParams, dueParams)
	earlinessTardiness = sequencingGenerator(problems.KindEarlinessTardiness, "random jobs with due dates, and weights for being early and late",
		weightParams, []Param{integer("e_max", "largest earliness weight", 10, 1, maxRange)}, dueParams)
	tardyJobs      = sequencingGenerator(problems.KindTardyJobs, "random jobs with weights and due dates", weightParams, dueParams)
	maxTardiness   = sequencingGenerator(problems.KindMaxTardiness, "random jobs with due dates", dueParams)
	completionTime = sequencingGenerator(problems.KindCompletionTime, "random jobs with weights", weightParams)
	makespan       = withMatrix(sequencingGenerator(problems.KindMakespan, "random jobs with a setup matrix"))
	totalCost      = withMatrix(sequencingGenerator(problems.KindTotalCost, "random jobs with due dates, a setup matrix and a mix of costs",
		weightParams, costParams, dueParams))

	costParams = []Param{
		integer("e_max", "largest earliness weight", 0, 0, maxRange),
		integer("u_max", "largest cost of being late at all", 1000, 0, maxRange),
		integer("h_max", "largest holding cost", 0, 0, maxRange),
		integer("setup_cost", "cost of a unit of setup time", 10, 0, 1_000_000),
		fraction("optional", "share of the jobs that may be left out", "0.2", 1),
	}
)

// withMatrix makes a setup matrix the default.
func withMatrix(g Generator) Generator {
	setups := slices.IndexFunc(g.Params, func(p Param) bool { return p.Name == "setups" })
	g.Params[setups].Default = g.Params[setups].format(matrixSetups)
	return g
}

func hasDueDates(kind problems.Kind) bool {
	return kind != problems.KindCompletionTime && kind != problems.KindMakespan
}

func hasWeights(kind problems.Kind) bool {
	return kind != problems.KindMaxTardiness && kind != problems.KindMakespan
}

func hasEarliness(kind problems.Kind) bool {
	return kind == problems.KindEarlinessTardiness || kind == problems.KindTotalCost
}

func sequencingGenerator(kind problems.Kind, summary string, own ...[]Param) Generator {
	return Generator{
		Name:    string(kind),
		Problem: kind,
		Summary: summary + "; release dates, setups and constraints are optional",
		Params: slices.Concat([]Param{
			integer("n", "number of jobs", 100, 1, maxJobs),
			integer("range", "largest processing time", 100, 1, maxRange),
		}, slices.Concat(own...), []Param{
			fraction("release", "latest release date, as a share of the total work", "0", 10),
			choice("setups", "a setup time for each family, or a matrix with one for each change", "none", "single", "matrix"),
			integer("families", "number of families; with 0 each job is its own", 0, 0, maxJobs),
			fraction("setup", "largest setup time, as a multiple of range", "0.5", 100),
		}, addedLater(downtimesParam), addedLater(constraintParams...)),
		check: func(v values) error { return checkSequencing(kind, v) },
		build: func(s *source, v values) problems.Instance { return buildSequencing(kind, s, v) },
	}
}

func checkSequencing(kind problems.Kind, v values) error {
	n, families := v["n"], v["families"]
	rows := cmp.Or(families, n)
	switch {
	case families > n:
		return fmt.Errorf("%d families need at least as many jobs, but n is %d", families, n)
	case v["setups"] == noSetups && (families > 0 || v["setup"] != one/2):
		return errors.New("families and setup need setups to be single or matrix")
	case v["setups"] == matrixSetups && rows > maxMatrixRows:
		return fmt.Errorf("a setup matrix of %d × %[1]d would take %d MB, and the limit is %d rows; give fewer jobs or families", rows, rows*rows*8/1e6, maxMatrixRows)
	}
	if err := checkConstraints(v, "downtimes"); err != nil {
		return err
	}
	return checkSequencingTotal(kind, v)
}

func checkSequencingTotal(kind problems.Kind, v values) error {
	n := v["n"]
	longest := v["range"]
	if v["setups"] != noSetups {
		longest += share(longest, v["setup"])
	}
	// The horizon is at most the last release date, due date or downtime plus the work.
	horizon := []int64{n + v["downtimes"], longest, 1 + (v["release"]+one-1)/one + min(v["downtimes"], 1)}
	if kind == problems.KindTardyJobs || !hasWeights(kind) {
		return checkTotal(horizon...)
	}
	var rates int64
	for _, param := range []string{"w_max", "e_max", "u_max", "h_max"} {
		if v["equal"] == equalWeights {
			rates += min(v[param], 1)
		} else {
			rates += v[param]
		}
	}
	return checkTotal(append(horizon, n, rates+v["setup_cost"])...)
}

func buildSequencing(kind problems.Kind, s *source, v values) problems.Instance {
	r := newRecipe(s, v)
	// A value whose parameter the generator lacks stays 0.
	weight := func(param string) int64 {
		if v[param] == 0 || r.equal == equalWeights {
			return min(v[param], 1)
		}
		return r.between(1, v[param])
	}
	in := &problems.Sequencing{Objective: kind, Jobs: make([]problems.SequencingJob, v["n"])}
	var work int64
	for j := range in.Jobs {
		in.Jobs[j] = problems.SequencingJob{Time: r.time(), Weight: weight("w_max"), Earliness: weight("e_max")}
		work += in.Jobs[j].Time
	}
	if v["setups"] != noSetups {
		work += drawSetups(in, s, v)
	}
	for j := range in.Jobs {
		job := &in.Jobs[j]
		job.Release = r.between(0, share(work, v["release"]))
		if hasDueDates(kind) {
			job.Due = r.due(work)
		}
		job.LateCost = weight("u_max")
		job.Holding = weight("h_max")
		if v["optional"] > 0 && s.happens(v["optional"]) {
			job.RejectCost = new(job.Weight * s.between(0, work/2))
		}
	}
	if v["setup_cost"] > 0 {
		priceSetups(in, v["setup_cost"])
	}
	in.Downtime = drawDowntime(s, v["downtimes"], v["range"], work)
	drawConstraints(in, s, v, work)
	return in
}

// drawSetups returns the sum of the first setups, one for each family.
func drawSetups(in *problems.Sequencing, s *source, v values) (total int64) {
	most := share(v["range"], v["setup"])
	first := func() int64 {
		setup := s.between(0, most)
		total += setup
		return setup
	}
	if v["families"] > 0 {
		for _, name := range familyNames(v["families"]) {
			in.Families = append(in.Families, problems.SequencingFamily{ID: name, Setup: first()})
		}
		drawFamilies(in, s)
	} else {
		for j := range in.Jobs {
			in.Jobs[j].Setup = first()
		}
	}
	if v["setups"] == matrixSetups {
		in.SetupMatrix = drawMatrix(s, cmp.Or(len(in.Families), len(in.Jobs)), 0, most)
	}
	return total
}

// drawFamilies leaves no family empty.
func drawFamilies(in *problems.Sequencing, s *source) {
	for j := range in.Jobs {
		in.Jobs[j].Family = j
		if j >= len(in.Families) {
			in.Jobs[j].Family = int(s.between(0, int64(len(in.Families))-1))
		}
	}
}

func drawMatrix(s *source, rows int, least, most int64) [][]int64 {
	matrix := make([][]int64, rows)
	for i := range matrix {
		matrix[i] = make([]int64, rows)
		for j := range rows {
			if i != j {
				matrix[i][j] = s.between(least, most)
			}
		}
	}
	return matrix
}

// priceSetups makes each changeover cost so much for each unit of its time.
func priceSetups(in *problems.Sequencing, rate int64) {
	for f := range in.Families {
		in.Families[f].SetupCost = rate * in.Families[f].Setup
	}
	for j := range in.Jobs {
		in.Jobs[j].SetupCost = rate * in.Jobs[j].Setup
	}
	for _, times := range in.SetupMatrix {
		costs := make([]int64, len(times))
		for to, time := range times {
			costs[to] = rate * time
		}
		in.SetupCostMatrix = append(in.SetupCostMatrix, costs)
	}
}
