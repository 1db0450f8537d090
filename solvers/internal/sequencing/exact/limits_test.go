package exact

import (
	"context"
	"testing"

	"github.com/schedbench/schedbench/internal/input/public/publictest"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/prooftest"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

// middle has a recipe for each way through the plan, too large for brute force.
var middle = []string{
	"weighted-tardiness n=30", "weighted-tardiness n=22 range=1000000 release=0.3", "completion-time n=22 range=20 setups=matrix families=4",
	"earliness-tardiness n=16 range=30", "earliness-tardiness n=300 due_range=0 tardiness=0.8", "tardy-jobs n=60 release=0.5",
	"tardy-jobs n=22 range=20 setups=single families=4", "max-tardiness n=2000 release=1 tardiness=0.2 due_range=1", "max-tardiness n=14 setups=matrix",
}

func TestBoundsHoldAtTheLimits(t *testing.T) {
	for _, recipe := range middle {
		in := prooftest.Generated(t, recipe, 0)
		proof := solvertest.Checked(t, Exact, in, core.Options{})
		if proof.Status != problems.StatusOptimal {
			t.Fatalf("%s is not proven", recipe)
		}
		cut := 0
		for _, memory := range []int64{1, 1 << 14, 1 << 19, 0} {
			for _, polls := range []int{0, 3, 30} {
				sol, err := Exact(&countdown{t.Context(), polls}, in, core.Options{Memory: memory})
				if err == nil {
					err = solvertest.Verify(in, sol, proof.Objective, problems.Guarantee{Factor: 1})
				}
				if err != nil || !sol.Status.HasSchedule() {
					t.Fatalf("%s with %d bytes and %d polls: status %s, %v", recipe, memory, polls, sol.Status, err)
				}
				if sol.CutOff {
					cut++
				}
			}
		}
		if cut == 0 {
			t.Errorf("no limit stopped %s", recipe)
		}
	}
}

func TestLargeInstancesGetAUsefulBound(t *testing.T) {
	for _, recipe := range []string{
		"weighted-tardiness n=1500 range=1000000", "completion-time n=1500 release=0.5", "tardy-jobs n=1500 release=0.5",
		"max-tardiness n=1500 release=0.3 setups=single families=10", "weighted-tardiness n=200 range=1000000000",
	} {
		in := prooftest.Generated(t, recipe, 0)
		sol, err := Exact(t.Context(), in, core.Options{Memory: 64 << 20, WorkLimit: 0.4})
		if _, invalid := problems.Check(in, sol); err != nil || invalid != nil || sol.LowerBound < sol.Objective/3*2 {
			t.Errorf("%s: cost %d and bound %d; %v, %v", recipe, sol.Objective, sol.LowerBound, err, invalid)
		}
	}
}

func TestPublishedValuesOfOneDueDate(t *testing.T) {
	for _, name := range []string{"sch20", "sch50", "sch100", "sch200", "sch500"} {
		for _, item := range publictest.Load(t, "orlib/"+name+".txt", problems.KindEarlinessTardiness) {
			sol := solvertest.Checked(t, Exact, item.Instance.(*problems.Sequencing), core.Options{})
			if item.Optimum == nil && item.BestKnown == nil {
				t.Fatalf("%s has no published value", item.Name)
			}
			if _, err := item.Check(sol); err != nil || sol.Status != problems.StatusOptimal {
				t.Errorf("%s: status %s; %v", item.Name, sol.Status, err)
			}
		}
	}
}

// countdown is a context that ends once it has been asked so many times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.DeadlineExceeded
	}
	return nil
}
