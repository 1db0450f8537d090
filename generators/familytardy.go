package generators

import (
	"fmt"

	"github.com/schedbench/schedbench/problems"
)

var familyTardy = Generator{
	Name:    "family-tardy",
	Problem: problems.KindFamilyTardy,
	Summary: "random jobs in families, each with a setup time and a due date",
	Params: randomParams(
		integer("families", "number of families; 0 gives one for each 20 jobs", 0, 0, maxJobs),
		fraction("setup", "largest setup time, as a multiple of range", "1", 100),
		fraction("max_tardy", "share of a family's jobs that may be tardy; 1 sets no limit", "1", 1),
	),
	check: func(v values) error {
		if v["families"] > v["n"] {
			return fmt.Errorf("%d families need at least as many jobs, but n is %d", v["families"], v["n"])
		}
		return nil
	},
	build: buildFamilyTardy,
}

func buildFamilyTardy(s *source, v values) problems.Instance {
	r, count := newRecipe(s, v), v["families"]
	if count == 0 {
		count = (v["n"] + 19) / 20
	}
	in := &problems.FamilyTardy{Jobs: make([]problems.FamilyTardyJob, v["n"])}
	size := make([]int64, count)
	var work int64
	for j := range in.Jobs {
		// The first jobs see to it that no family is empty.
		family := int64(j)
		if family >= count {
			family = r.between(0, count-1)
		}
		time := r.time()
		in.Jobs[j] = problems.FamilyTardyJob{Family: int(family), Time: time, Weight: r.weight(time)}
		size[family]++
		work += time
	}
	for _, name := range familyNames(count) {
		setup := r.between(0, share(r.most, v["setup"]))
		in.Families = append(in.Families, problems.Family{ID: name, Setup: setup})
		work += setup
	}
	for f := range in.Families {
		in.Families[f].Due = r.due(work)
		if v["max_tardy"] < one {
			in.Families[f].MaxTardy = new(share(size[f], v["max_tardy"]))
		}
	}
	return in
}
