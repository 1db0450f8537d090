package batchdelivery

import (
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

var (
	generate = solvertest.Generated[*problems.BatchDelivery]
	solve    = solvertest.Checked[*problems.BatchDelivery]
)

func heaviestLate(in *problems.BatchDelivery, e problems.Evaluation) (heaviest int64) {
	for _, slot := range e.Slots {
		heaviest = max(heaviest, slot.Late*in.Jobs[slot.Job].Weight)
	}
	return heaviest
}

func TestMinMaxAgainstBruteForce(t *testing.T) {
	for in := range solvertest.Tiny[*problems.BatchDelivery](200) {
		want := int64(never)
		solvertest.Each(in, func(e problems.Evaluation) { want = min(want, heaviestLate(in, e)) })
		sol := solve(t, MinMax, in, core.Options{})
		e, _ := in.Evaluate(sol.Schedule)
		if claimed := sol.Figures[core.FigureMinMax]; claimed != want || heaviestLate(in, e) != want {
			t.Fatalf("min-max %d, of the schedule %d, want %d on %+v", claimed, heaviestLate(in, e), want, in)
		}
	}
}

func TestRangeAndBoundEndsWithinAFactorOfTwo(t *testing.T) {
	for in, optimum := range solvertest.Tiny[*problems.BatchDelivery](500) {
		f := solve(t, FPTAS, in, core.Options{Eps: 1}).Figures
		if lb, ub := f[core.FigureLB], f[core.FigureUB]; lb > optimum || optimum > ub || ub > 2*lb {
			t.Fatalf("bounds %d and %d, optimum %d on %+v", lb, ub, optimum, in)
		}
	}
}

func TestFPTASTrims(t *testing.T) {
	inexact := 0
	for index := range 10 {
		in := generate(t, "n=20 range=1000000000 correlation=strong", index)
		dp := solve(t, DP, in, core.Options{})
		for _, eps := range []float64{1, 0.05} {
			sol := solve(t, FPTAS, in, core.Options{Eps: eps})
			if err := solvertest.Verify(in, sol, dp.Objective, problems.Guarantee{Factor: 1 + eps}); err != nil {
				t.Fatal(err)
			}
			if sol.Figures[core.FigurePeakStates] >= dp.Figures[core.FigurePeakStates] {
				t.Errorf("eps %v: figures %v, and %v without trimming", eps, sol.Figures, dp.Figures)
			}
			if sol.Objective > dp.Objective {
				inexact++
			}
		}
	}
	if inexact == 0 {
		t.Error("trimming never cost anything")
	}
}
