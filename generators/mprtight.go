package generators

import "github.com/schedbench/schedbench/problems"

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
