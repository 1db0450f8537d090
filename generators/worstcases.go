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

// mooreWorst spreads a long setup over a lot so that its items look slightly
// longer than a lone item, and the heuristic gives up the whole lot for it.
var mooreWorst = Generator{
	Name:    "moore-worst",
	Problem: problems.KindLateItems,
	Summary: "moore leaves size items late where one would do (see the errata)",
	Params:  []Param{integer("size", "items in the large lot", 10, 2, 1_000_000)},
	build: func(_ *source, v values) problems.Instance {
		k := v["size"]
		return &problems.LateItems{Jobs: []problems.LateItemsJob{
			{Items: k, Time: 1, Setup: k * k, Due: k*k + k, Weight: 1},
			{Items: 1, Time: k, Due: k*k + k, Weight: 1},
		}}
	},
}

// sptWorst is Example 2 of Moslehi and Kianfar at size 5, and scales the long
// job's penalties for other sizes.
var sptWorst = Generator{
	Name:    "spt-worst",
	Problem: problems.KindBiasedTardiness,
	Summary: "spt costs size times the optimum, its bound (Example 2)",
	Params:  []Param{integer("size", "ratio of the two jobs' penalties", 5, 1, maxRange)},
	build: func(_ *source, v values) problems.Instance {
		k := v["size"]
		return &problems.BiasedTardiness{Due: 100, Jobs: []problems.BiasedTardinessJob{
			{Time: 100, Weight: 20 * k, Bias: 4 * k},
			{Time: 10, Weight: 20, Bias: 4},
		}}
	},
}

// mprTight is Example 7 of Moslehi and Kianfar, with every penalty multiplied
// by n to make it an integer.
var mprTight = Generator{
	Name:    "mpr-tight",
	Problem: problems.KindBiasedTardiness,
	Summary: "the ratio of mpr approaches 2 (Example 7)",
	Params:  []Param{integer("size", "number of unit jobs", 10, 1, 100_000)},
	build: func(_ *source, v values) problems.Instance {
		n := v["size"]
		in := &problems.BiasedTardiness{Due: n, Jobs: []problems.BiasedTardinessJob{{Time: n, Weight: n*n + 1, Bias: n * n}}}
		for range n {
			in.Jobs = append(in.Jobs, problems.BiasedTardinessJob{Time: 1, Weight: n + 1, Bias: n})
		}
		return in
	},
}

// mprWorst refutes Theorem 6 of Moslehi and Kianfar: the heuristic's last step
// sorts the long job, which is barely tardy, behind the short one.
var mprWorst = Generator{
	Name:    "mpr-worst",
	Problem: problems.KindBiasedTardiness,
	Summary: "mpr costs about size/2 times the optimum (erratum M1)",
	Params:  []Param{integer("size", "length of the short job, and the root of the long one's", 10, 2, 1_000_000)},
	build: func(_ *source, v values) problems.Instance {
		k := v["size"]
		return &problems.BiasedTardiness{Due: k*k - 1, Jobs: []problems.BiasedTardinessJob{
			{Time: k * k, Weight: k * k, Bias: 1},
			{Time: k, Weight: k + 1, Bias: 1},
		}}
	},
}
