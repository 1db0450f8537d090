package generators

import (
	"fmt"
	"strconv"

	"github.com/schedbench/schedbench/problems"
)

// kress is the testbed of section 4 of Kress, Barketau and Pesch. Each deadline
// is a prefix sum of the processing times plus a slack, so the order in which
// the jobs are drawn is feasible.
var kress = Generator{
	Name:    "kress",
	Problem: problems.KindSetupCost,
	Summary: "the testbed of Kress, Barketau and Pesch",
	Params: []Param{
		integer("families", "number of families F", 5, 1, maxJobs),
		integer("family_size", "jobs in each family; 0 gives family f the paper's 2 + ⌊f/2⌋", 0, 0, maxJobs),
		fraction("slack", "largest slack of a deadline, as a multiple of the number of jobs", "10", 1e9),
		integer("p_min", "least processing time", 1, 0, maxRange),
		integer("p_max", "largest processing time", 100, 0, maxRange),
		boolean("draw15", "draw the slack as a 15-bit number modulo its range, as rand() % m does in Visual C++", false),
	},
	check: func(v values) error {
		if v["p_min"] > v["p_max"] {
			return fmt.Errorf("p_min %d is above p_max %d", v["p_min"], v["p_max"])
		}
		var n int64
		for f := range v["families"] {
			n += kressFamilySize(v, f+1)
		}
		if n > maxJobs {
			return fmt.Errorf("these families have %d jobs, above the limit of %d for an instance", n, maxJobs)
		}
		return nil
	},
	build: buildKress,
}

func kressFamilySize(v values, f int64) int64 {
	if size := v["family_size"]; size > 0 {
		return size
	}
	return 2 + f/2
}

func buildKress(s *source, v values) problems.Instance {
	in := &problems.SetupCost{Cost: 1, Families: familyNames(v["families"])}
	for f := range in.Families {
		for range kressFamilySize(v, int64(f+1)) {
			in.Jobs = append(in.Jobs, problems.SetupCostJob{Family: f})
		}
	}
	shuffle(s, in.Jobs)
	least, most, draw15 := v["p_min"], v["p_max"], v["draw15"] == 1
	slack := share(int64(len(in.Jobs)), v["slack"])
	var now int64
	for j := range in.Jobs {
		job := &in.Jobs[j]
		job.Time = s.between(least, most)
		now += job.Time
		if draw15 {
			job.Deadline = now + s.between(0, 1<<15-1)%(slack+1)
		} else {
			job.Deadline = now + s.between(0, slack)
		}
	}
	return in
}

func familyNames(count int64) []string {
	names := make([]string, count)
	for f := range names {
		names[f] = "f" + strconv.Itoa(f+1)
	}
	return names
}
