package generators

import "github.com/schedbench/schedbench/problems"

// maxRate bounds the rate w, which is multiplied by a time: at the full range
// the cost would overflow with a handful of jobs.
const maxRate = 100

var biasedTardiness = Generator{
	Name:    "biased-tardiness",
	Problem: problems.KindBiasedTardiness,
	Summary: "random jobs with a fixed and a growing penalty after one due date",
	Params: randomParams(
		fraction("bias", "u is a drawn weight times this; at 50 it is about the cost of being one job late", "50", 1_000_000),
	),
	check: func(v values) error {
		return checkTotal(v["n"], v["range"], v["n"]*maxRate+v["bias"]/one+1)
	},
	build: func(s *source, v values) problems.Instance {
		r, bias := newRecipe(s, v), v["bias"]
		in := &problems.BiasedTardiness{Jobs: make([]problems.BiasedTardinessJob, v["n"])}
		var work int64
		for j := range in.Jobs {
			time := r.time()
			rate := r.weight(time)
			if r.most > maxRate {
				rate = (rate*maxRate + r.most - 1) / r.most
			}
			in.Jobs[j] = problems.BiasedTardinessJob{Time: time, Weight: rate, Bias: share(r.weight(time), bias)}
			work += time
		}
		in.Due = r.due(work)
		return in
	},
}
