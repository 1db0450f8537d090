package exact

import (
	"context"
	"reflect"
	"testing"
	"testing/synctest"
	"time"

	"github.com/schedbench/schedbench/internal/input/public/publictest"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/local"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/prooftest"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

func TestDueDatesDoNotHideTheTimeUnit(t *testing.T) {
	effort := func(shift int64) int64 {
		in := prooftest.Generated(t, "weighted-tardiness n=60", 0)
		for j := range in.Jobs {
			in.Jobs[j].Time *= 60
			in.Jobs[j].Due = 60*in.Jobs[j].Due + shift
		}
		p := proof.New(t.Context(), shop.New(in), core.Options{})
		if err := follow(plan(p), p); err != nil || !p.Proven() {
			t.Fatalf("no proof with %d added to each due date: %v", shift, err)
		}
		return p.Meter.Spent()
	}
	round, shifted := effort(0), effort(1)
	t.Logf("%d steps, and %d with 1 added to each due date", round, shifted)
	if shifted > 2*round {
		t.Error("the shift more than doubles the effort")
	}
}

func TestCutOffMatchesLocalWithAQuarterOfTheLimit(t *testing.T) {
	for _, recipe := range []string{
		"weighted-tardiness n=60 setups=matrix", "earliness-tardiness n=150 range=100000",
		"tardy-jobs n=100 release=0.3 setups=matrix", "max-tardiness n=80 setups=matrix",
	} {
		t.Run(recipe, func(t *testing.T) { matchesLocal(t, prooftest.Generated(t, recipe, 0), 200) })
	}
	t.Run("Cicirello's first", func(t *testing.T) {
		items := publictest.Load(t, "wtsds/wt_sds_1.instance", problems.KindWeightedTardiness)
		matchesLocal(t, items[0].Instance.(*problems.Sequencing), 600)
	})
}

func matchesLocal(t *testing.T, in *problems.Sequencing, polls int) {
	t.Helper()
	sol := solveWithin(t, polls, Exact, in)
	rival := solveWithin(t, polls/4, local.Local, in)
	if !sol.CutOff || sol.Objective > rival.Objective {
		t.Errorf("cut off: %v, at %d, where local has %d", sol.CutOff, sol.Objective, rival.Objective)
	}
}

func TestALimitThatIsNotReachedChangesNothing(t *testing.T) {
	in := prooftest.Generated(t, "weighted-tardiness n=40", 0)
	free, err := Exact(t.Context(), in, core.Options{})
	if err != nil {
		t.Fatal(err)
	}
	limited := solveWithin(t, 1_000_000, Exact, in)
	if limited.CutOff || !reflect.DeepEqual(limited, free) {
		t.Errorf("%+v under a limit, and %+v without", limited, free)
	}
}

type solver func(context.Context, *problems.Sequencing, core.Options) (problems.Solution, error)

// solveWithin sets a time limit on a clock that only counted work moves.
func solveWithin(t *testing.T, polls int, solve solver, in *problems.Sequencing) (sol problems.Solution) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Duration(polls)*tick+tick/2)
		defer cancel()
		var err error
		sol, err = solve(ticking{ctx}, in, core.Options{Seed: localSeed})
		if err != nil {
			t.Fatal(err)
		}
	})
	return sol
}

const tick = time.Millisecond

// ticking is a context that takes a tick to answer a meter's poll.
type ticking struct{ context.Context }

func (c ticking) Err() error {
	time.Sleep(tick)
	synctest.Wait()
	return c.Context.Err()
}

// Each needs less than half of the limit, and far more if its jobs of time 0 are left out of
// the relaxation or send it to another method.
func TestJobsOfTimeZeroCostNoProof(t *testing.T) {
	for recipe, optimum := range map[string]int64{
		"week n=45 problem=weighted-tardiness":  36856,
		"week n=45 problem=tardy-jobs":          5,
		"earliness-tardiness n=200 due_range=0": 987915,
	} {
		in := prooftest.Generated(t, recipe, 0)
		for j := range 3 {
			in.Jobs[j].Time = 0
		}
		sol, err := Exact(t.Context(), in, core.Options{WorkLimit: 0.8})
		if err != nil || sol.CutOff || sol.Objective != optimum {
			t.Errorf("%s: cost %d and bound %d, want a proof of %d; %v", recipe, sol.Objective, sol.LowerBound, optimum, err)
		}
	}
}
