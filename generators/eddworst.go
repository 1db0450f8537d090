package generators

import "github.com/schedbench/schedbench/problems"

// eddWorst is Lemma 4 of Kress, Barketau and Pesch: the deadlines of two
// families alternate, though one family can go wholly before the other.
var eddWorst = Generator{
	Name:    "edd-worst",
	Problem: problems.KindSetupCost,
	Summary: "edd needs size times the optimal number of batches (Lemma 4)",
	Params:  []Param{integer("size", "jobs in each of the two families", 5, 1, maxJobs/2)},
	build: func(_ *source, v values) problems.Instance {
		in := &problems.SetupCost{Cost: 1, Families: familyNames(2)}
		n := 2 * v["size"]
		for j := range n {
			in.Jobs = append(in.Jobs, problems.SetupCostJob{Family: int(j % 2), Time: 2, Deadline: n + j + 1})
		}
		return in
	},
}
