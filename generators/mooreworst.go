package generators

import "github.com/schedbench/schedbench/problems"

// mooreWorst spreads a long setup over a lot so that its items look slightly
// longer than a lone item, and the heuristic gives up the whole lot for it.
var mooreWorst = Generator{
	Name:    "moore-worst",
	Problem: problems.KindLateItems,
	Summary: "moore leaves size items late where one would do (erratum K4)",
	Params:  []Param{integer("size", "items in the large lot", 10, 2, 1_000_000)},
	build: func(_ *source, v values) problems.Instance {
		k := v["size"]
		return &problems.LateItems{Jobs: []problems.LateItemsJob{
			{Items: k, Time: 1, Setup: k * k, Due: k*k + k, Weight: 1},
			{Items: 1, Time: k, Due: k*k + k, Weight: 1},
		}}
	},
}
