package generators

import "github.com/schedbench/schedbench/problems"

var lateItems = Generator{
	Name:    "late-items",
	Problem: problems.KindLateItems,
	Summary: "random lots of identical items, each with a setup time and a due date",
	Params: randomParams(
		integer("items", "largest number of items in a job", 100, 1, maxRange),
		fraction("setup", "largest setup time, as a multiple of range", "10", 1000),
		boolean("common", "the case that moore solves: weights of 1, and one setup and processing time, half the largest", false),
	),
	check: func(v values) error {
		return checkTotal(v["n"], v["range"], v["items"]+2*v["setup"]/one+2)
	},
	build: func(s *source, v values) problems.Instance {
		r := newRecipe(s, v)
		items, setup, common := v["items"], share(r.most, v["setup"]), v["common"] == 1
		in := &problems.LateItems{Jobs: make([]problems.LateItemsJob, v["n"])}
		var work int64
		for j := range in.Jobs {
			job := problems.LateItemsJob{Items: r.between(1, items), Time: (r.most + 1) / 2, Setup: setup / 2, Weight: 1}
			if !common {
				job.Time, job.Setup = r.time(), r.between(0, setup)
				job.Weight = r.weight(job.Time)
			}
			in.Jobs[j] = job
			work += job.Setup + job.Items*job.Time
		}
		for j := range in.Jobs {
			in.Jobs[j].Due = r.due(work)
		}
		return in
	},
}
