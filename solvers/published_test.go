package solvers_test

import (
	"testing"

	"github.com/schedbench/schedbench/internal/input/public/publictest"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

// TestPublishedKnapsackOptima checks values that we did not compute: knapsack
// is a special case of four of the papers' problems.
func TestPublishedKnapsackOptima(t *testing.T) {
	for _, kind := range []problems.Kind{problems.KindFamilyTardy, problems.KindBatchDelivery, problems.KindLateItems, problems.KindBiasedTardiness} {
		matchOptima(t, kind, "dp", "pisinger-plain/knapPI_?_100_*")
		matchOptima(t, kind, "exact", "pisinger-plain/knapPI_*")
	}
	matchOptima(t, problems.KindFamilyTardy, "exact", "pisinger-csv/knapPI_*")
	matchOptima(t, problems.KindFamilyTardy, "exact", "jooken/*.in")
}

// TestPublishedClassicOptima takes the small instances; the experiments orlib-wt,
// orlib-sch and wtsds have the rest.
func TestPublishedClassicOptima(t *testing.T) {
	matchOptima(t, problems.KindWeightedTardiness, "exact", "orlib/wt40.txt", "1", "19", "37", "66", "87", "113")
	matchOptima(t, problems.KindEarlinessTardiness, "exact", "orlib/sch10.txt")
	matchOptima(t, problems.KindMaxTardiness, "exact", "rpq/carl.data.txt")
}

// TestPublishedShopValues holds each set's mapping to one machine against values
// that were published, or confirmed by programs that share nothing with it.
func TestPublishedShopValues(t *testing.T) {
	for _, kind := range []problems.Kind{problems.KindTotalCost, problems.KindMakespan} {
		matchOptima(t, kind, "exact", "tsptw-afg/rbg01[06]?.tw")
		matchOptima(t, kind, "exact", "tsptw-dumas/n[24]0w20.001.txt")
		matchOptima(t, kind, "exact", "tsptw-gendreau/n20w120.001.txt")
	}
	patterns := []string{"sop/ESC[01]?.sop", "sop/br17.12.sop", "atsp/br17.atsp", "masclib/*NCOS_0[1-4]*.csv", "sop/ry48p.4.sop"}
	for _, pattern := range patterns[:solvertest.Sweep(4, 5)] {
		matchOptima(t, problems.KindTotalCost, "exact", pattern)
	}
	matchOptima(t, problems.KindEarlinessTardiness, "exact", "airland/airland1.txt")
}

// TestPublishedRevenues has instances whose optimum was published, to two decimals.
func TestPublishedRevenues(t *testing.T) {
	s, _ := solvers.Find(problems.KindTotalCost, "exact")
	for _, item := range publictest.Load(t, "oas/Dataslack_10orders_Tao9*", "") {
		sol, err := s.Solve(t.Context(), item.Instance, solvers.Options{})
		if err == nil {
			_, err = item.Check(sol)
		}
		if err != nil || sol.Status != problems.StatusOptimal || item.Terms.Compare(sol.Objective, *item.BestKnown) != 0 {
			t.Errorf("%s: %s revenue %s, error %v", item.Name, sol.Status, item.Cost(item.Terms.Value(sol.Objective)), err)
		}
	}
}

func matchOptima(t *testing.T, kind problems.Kind, solver, pattern string, instances ...string) {
	t.Run(string(kind)+"/"+solver+"/"+pattern, func(t *testing.T) {
		s, found := solvers.Find(kind, solver)
		if !found {
			t.Fatal("there is no such solver")
		}
		for _, item := range publictest.Load(t, pattern, kind, instances...) {
			if item.Optimum == nil {
				t.Fatalf("%s has no published optimum", item.Name)
			}
			t.Run(item.Name, func(t *testing.T) { solve(t, s, item.Instance, 0, *item.Optimum) })
		}
	})
}
