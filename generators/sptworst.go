package generators

import "github.com/schedbench/schedbench/problems"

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
