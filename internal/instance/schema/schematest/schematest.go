// Package schematest has small instances that use each form of field, for the
// tests of what works from a problem's description.
package schematest

import (
	"maps"
	"slices"

	"github.com/schedbench/schedbench/problems"
)

// Released returns an instance that uses nothing that came after its problem's release.
func Released() *problems.Sequencing {
	return &problems.Sequencing{
		Objective:   problems.KindWeightedTardiness,
		Families:    []problems.SequencingFamily{{ID: "red", Setup: 2}, {ID: "blue", Setup: 1}},
		SetupMatrix: [][]int64{{0, 5}, {3, 0}},
		Jobs: []problems.SequencingJob{
			{ID: "a", Time: 5, Release: 6, Weight: 2},
			{Family: 1, Time: 4, Due: -4, Weight: 1},
			{ID: "c", Time: 3, Due: 9, Weight: 1},
		},
	}
}

type shop = problems.Sequencing

// Changes has, by key, a change that uses the field. Zeros stand where they could
// be taken for the default.
var Changes = map[string]func(*shop){
	"closing_setup":       func(in *shop) { in.Families[1].ClosingSetup = 1 },
	"d":                   func(in *shop) { in.Jobs[0].NoDue = true },
	"deadline":            func(in *shop) { in.Jobs[1].Deadline = new(int64(0)) },
	"setup":               func(in *shop) { in.Jobs[1].OwnSetup = new(int64(0)) },
	"resumable":           func(in *shop) { in.NoPause = true },
	"setup_after_release": func(in *shop) { in.SetupAfterRelease = true },
	"downtime":            func(in *shop) { in.Downtime = []problems.Interval{{Start: 8, End: 1 << 55}, {End: 2}} },
	"after":               func(in *shop) { in.After = [][]int{{2, 1}, nil, {1}} },
	"reject_cost": func(in *shop) {
		in.Objective = problems.KindTotalCost
		in.Jobs[0].RejectCost = new(int64(0))
	},
	"setup_cost_matrix": func(in *shop) {
		in.Objective = problems.KindTotalCost
		in.SetupCostMatrix = [][]int64{{0, 0}, {0, 0}}
	},
}

// With returns Released without its matrix, after the changes of those keys.
func With(keys ...string) *problems.Sequencing {
	in := Released()
	in.SetupMatrix = nil
	for _, key := range keys {
		Changes[key](in)
	}
	return in
}

// Mixes returns With each subset of the changes. The last has them all.
func Mixes() []*problems.Sequencing {
	subsets := [][]string{nil}
	for _, key := range slices.Sorted(maps.Keys(Changes)) {
		for _, subset := range subsets {
			subsets = append(subsets, append(slices.Clone(subset), key))
		}
	}
	var all []*problems.Sequencing
	for _, subset := range subsets {
		all = append(all, With(subset...))
	}
	return all
}
