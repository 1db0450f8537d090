package exact

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/carlier"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/lateset"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/masterseq"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/prooftest"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/setdp"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/vshape"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

// The methods share no bound and no rule, so each checks the other beyond the reach of
// brute force. The first also solves a copy that breaks its ties in another way.
func TestMethodsAgree(t *testing.T) {
	for recipe, methods := range map[string][2]proof.Method{
		"tardy-jobs n=40 release=0.5":                                           {lateset.Method, masterseq.Method},
		"tardy-jobs n=30 range=4 w_max=2 release=0.8 tardiness=0.3":             {lateset.Method, masterseq.Method},
		"earliness-tardiness n=24 range=12 due_range=0 tardiness=0.8":           {vshape.Method, sublime},
		"earliness-tardiness n=24 range=12 due_range=0 tardiness=0.4":           {vshape.Method, sublime},
		"weighted-tardiness n=18 range=6 w_max=3 release=0.4":                   {setdp.Method, sublime},
		"max-tardiness n=20 release=0.8 tardiness=0.5 due_range=0.8":            {setdp.Method, carlier.Method},
		"weighted-tardiness n=18 range=8 release=0.3 setups=matrix families=4":  {setdp.Method, sublime},
		"earliness-tardiness n=14 range=8 release=0.3 setups=matrix families=3": {setdp.Method, sublime},
		"completion-time n=20 range=8 release=0.5 setups=single families=5":     {setdp.Method, sublime},
		"tardy-jobs n=15 range=8 w_max=3 release=0.3 setups=matrix families=4":  {setdp.Method, sublime},
		"weighted-tardiness n=16 range=8 tardiness=0.4 setups=matrix":           {setdp.Method, sublime},
		// Most of these jobs are long enough for the lanes of the time-indexed relaxation.
		"weighted-tardiness n=22 range=50 release=0.3 setups=matrix families=4": {setdp.Method, sublime},
		"tardy-jobs n=16 range=50 release=0.3 setups=matrix families=3":         {setdp.Method, sublime},
	} {
		for index := range solvertest.Sweep(2, 5) {
			in := prooftest.Generated(t, recipe, index)
			const factor = 3
			first, second := optimumBy(t, methods[0], in), optimumBy(t, methods[1], in)
			disguised := optimumBy(t, methods[0], disguise(in, factor, uint64(index)))
			if in.Objective != problems.KindTardyJobs {
				first *= factor
				second *= factor
			}
			if first != second || first != disguised {
				t.Errorf("%s, number %d: the optima, scaled, are %d, %d and %d", recipe, index, first, second, disguised)
			}
		}
	}
}

func optimumBy(t *testing.T, method proof.Method, in *problems.Sequencing) int64 {
	t.Helper()
	p := proof.New(t.Context(), proof.Simplified(shop.New(in)), core.Options{})
	p.OfferPrefix(nil)
	if err := method.Run(p); err != nil || !p.Proven() {
		t.Fatalf("no proof; %v, on %+v", err, in)
	}
	return p.Upper
}

// disguise multiplies the times of a classic instance, and shuffles its jobs.
func disguise(in *problems.Sequencing, factor int64, seed uint64) *problems.Sequencing {
	out := &problems.Sequencing{Objective: in.Objective, Families: slices.Clone(in.Families)}
	for f := range out.Families {
		out.Families[f].Setup *= factor
	}
	order := rand.New(rand.NewPCG(seed, 3)).Perm(len(in.Jobs))
	for _, j := range order {
		job := in.Jobs[j]
		job.Time *= factor
		job.Setup *= factor
		job.Release *= factor
		job.Due *= factor
		out.Jobs = append(out.Jobs, job)
	}
	// Without families the matrix goes with the jobs.
	source := func(k int) int {
		if len(in.Families) > 0 {
			return k
		}
		return order[k]
	}
	for from := range in.SetupMatrix {
		row := make([]int64, len(in.SetupMatrix))
		for to := range row {
			row[to] = factor * in.SetupMatrix[source(from)][source(to)]
		}
		out.SetupMatrix = append(out.SetupMatrix, row)
	}
	return out
}
