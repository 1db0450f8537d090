package shop

import (
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

// A field that New does not read would be ignored by every solver.
func TestNewKnowsEveryField(t *testing.T) {
	read := map[reflect.Type]string{
		reflect.TypeFor[problems.Sequencing]():       "Objective Families SetupMatrix Jobs SetupCostMatrix After Downtime NoPause SetupAfterRelease",
		reflect.TypeFor[problems.SequencingFamily](): "ID Setup ClosingSetup SetupCost ClosingCost",
		reflect.TypeFor[problems.SequencingJob](): "ID Family Setup Time Release Due Weight Earliness NoDue Deadline OwnSetup " +
			"ClosingSetup SetupCost ClosingCost LateCost Holding RejectCost",
	}
	for owner, names := range read {
		for field := range owner.Fields() {
			if !slices.Contains(strings.Fields(names), field.Name) {
				t.Errorf("%s.%s is new: read it in New, give it a feature, and list it here", owner.Name(), field.Name)
			}
		}
	}
}

func TestEveryFeatureIsDrawnAndSeen(t *testing.T) {
	var drawn []string
	for bit, feature := range solvertest.Features {
		drawn = append(drawn, feature.Name)
		kind := problems.KindTotalCost
		if 1<<bit == ClosingSetups {
			kind = problems.KindMakespan
		}
		for seed := range uint64(20) {
			if s := New(solvertest.Using(kind, seed, 5, feature)); !s.Uses(1 << bit) {
				t.Fatalf("a shop with %s has only %q", feature.Name, s.Names())
			}
		}
	}
	if !slices.Equal(drawn, Every.Names()) {
		t.Errorf("the tests draw %q, but the features are %q", drawn, Every.Names())
	}
	if s := New(solvertest.Using(problems.KindEarlinessTardiness, 0, 5)); s.Features != 0 {
		t.Errorf("a plain shop has %q", s.Names())
	}
}

func TestAMatrixOfZerosIsNoFeature(t *testing.T) {
	in := solvertest.Using(problems.KindWeightedTardiness, 0, 2)
	in.SetupMatrix = [][]int64{{9, 0}, {0, 9}}
	if s := New(in); s.Features != 0 {
		t.Errorf("it has %q", s.Names())
	}
}

func TestScopeNamesWhatItLacks(t *testing.T) {
	s := New(solvertest.Using(problems.KindWeightedTardiness, 0, 5, solvertest.Features[:2]...))
	own := []problems.Kind{problems.KindWeightedTardiness}
	for _, c := range []struct {
		scope Scope
		want  string
	}{
		{Scope{own, Releases | Setups}, ""},
		{Scope{own, Releases}, "it cannot handle setups"},
		{Scope{own, 0}, "it cannot handle release dates or setups"},
		{Scope{[]problems.Kind{problems.KindTardyJobs}, Every}, "it is for another problem than weighted-tardiness"},
	} {
		err := c.scope.Check(s)
		if c.scope.Covers(s) != (c.want == "") || (err == nil) != (c.want == "") {
			t.Fatalf("%+v: covers %v, with %v", c.scope, c.scope.Covers(s), err)
		}
		if err != nil && (!errors.Is(err, core.ErrRefused) || !strings.HasSuffix(err.Error(), c.want)) {
			t.Errorf("%+v: %v, want %s", c.scope, err, c.want)
		}
	}
}

func TestTimeUnitCountsDueDatesOnlyWithEarliness(t *testing.T) {
	jobs := []problems.SequencingJob{{Time: 120, Due: 61, Weight: 1}, {Time: 180, Release: 60, Due: 241, Weight: 1}}
	in := &problems.Sequencing{Objective: problems.KindEarlinessTardiness, Jobs: jobs}
	if unit := New(in).TimeUnit(); unit != 60 {
		t.Errorf("the unit is %d, not 60", unit)
	}
	jobs[0].Earliness = 1
	if unit := New(in).TimeUnit(); unit != 1 {
		t.Errorf("with earliness the unit is %d, not 1", unit)
	}
}

// cheapest is the least Cost of the complete orders that begin with a prefix.
func cheapest(s *Shop, prefix []int) int64 {
	best := int64(Infeasible)
	if s.IsComplete(prefix) {
		best = s.Cost(prefix)
	}
	for j := range s.Jobs {
		if !slices.Contains(prefix, j) {
			best = min(best, cheapest(s, append(prefix, j)))
		}
	}
	return best
}

func TestCostAgreesWithBruteForceOnEveryFeature(t *testing.T) {
	for _, kind := range solvertest.ShopKinds {
		for seed := range uint64(1500) {
			in := solvertest.RandomShop(kind, seed, 1+int(seed%4))
			if got, want := cheapest(New(in), nil), solvertest.Optimum(in); got != want {
				t.Fatalf("%s, seed %d: the best order costs %d, not %d", kind, seed, got, want)
			}
		}
	}
}
