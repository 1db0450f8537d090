package generators

import "github.com/schedbench/schedbench/problems"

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
