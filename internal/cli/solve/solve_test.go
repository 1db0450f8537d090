package solve

import (
	"context"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/problems"
)

func TestPanicBecomesAnError(t *testing.T) {
	_, err := guarded(t.Context(), 0, func(context.Context) (problems.Solution, error) { panic("oops") })
	if err == nil || !strings.Contains(err.Error(), "panic: oops") {
		t.Errorf("error %v", err)
	}
}

func TestBestAtTheLimitIsKept(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		sol, err := guarded(t.Context(), time.Second, func(ctx context.Context) (problems.Solution, error) {
			<-ctx.Done()
			time.Sleep(grace / 2)
			return problems.Solution{Status: problems.StatusFeasible, Objective: 7}, nil
		})
		if err != nil || sol.Objective != 7 {
			t.Errorf("%+v, %v", sol, err)
		}
	})
}

func TestProgressInUserUnits(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var log strings.Builder
		p := startProgress(&log, instance.Item{CostDecimals: 1})
		time.Sleep(2 * quietFor)
		p.update(125, 100)
		time.Sleep(2 * logEvery)
		p.stop()
		if want := "1s: solving, no schedule yet\n6s: best 12.5, bound 10, gap 20.00%\n"; log.String() != want {
			t.Errorf("got %q, want %q", &log, want)
		}
	})
}

func TestSummaryOfAStoppedSolve(t *testing.T) {
	item := instance.Item{Instance: &problems.BiasedTardiness{Jobs: []problems.BiasedTardinessJob{{ID: "a\x1b\nb", Time: 2, Weight: 4}}}}
	item.BestKnown, item.KnownBound, item.Source = new(int64(9)), new(int64(5)), "Smith (1956)"
	sol := problems.Solution{Status: problems.StatusFeasible, Schedule: problems.Schedule{{}}, Objective: 8, LowerBound: 6, CutOff: true}
	answer, err := Review(item, sol)
	if err != nil {
		t.Fatal(err)
	}
	answer.Solver, answer.Seconds = "exact", 2
	var out strings.Builder
	if err := WriteSummary(&out, item, answer); err != nil {
		t.Fatal(err)
	}
	const want = `problem            biased-tardiness, 1 job
solver             exact, 2s
status             feasible (the best when the solve was stopped; not proven optimal)
cost               8
lower bound        6
gap                2, 25.00% of the cost
best known         9
new best           this schedule beats the best known by 1
published bound    5
source             Smith (1956)
late jobs          1 of 1: a b
total tardiness    2
largest tardiness  2
ends at            2
`
	if out.String() != want {
		t.Errorf("got\n%s", &out)
	}
}
