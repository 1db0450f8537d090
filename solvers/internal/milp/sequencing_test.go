package milp

import (
	"bytes"
	"errors"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

// forced is the peer that takes one model, whatever the size.
func forced(kind problems.Kind, formulate func(*model, *modelShop) decoder) Peer {
	return Peer{kind, func(m *model, in problems.Instance) decoder {
		s := newModelShop(in.(*problems.Sequencing))
		m.dearest = s.costliest()
		return formulate(m, s)
	}}
}

func wantOptimum(t *testing.T, name string, peer Peer, in problems.Instance, optimum int64) {
	t.Helper()
	sol, err := peer.Solve(t.Context(), in, core.Options{})
	if err == nil {
		err = solvertest.VerifyOptimal(in, sol, optimum)
	}
	if err != nil {
		t.Errorf("%s, %+v: %v", name, in, err)
	}
}

// The draws have release dates, both kinds of setups, zeros and negative due dates.
func TestSequencingAgainstBruteForce(t *testing.T) {
	needCBC(t)
	for _, kind := range solvertest.SequencingKinds {
		for seed := range solvertest.Sweep[uint64](3, 18) {
			size := solvertest.Size{Jobs: 4, Families: 3, Time: []int64{2, 6, 30_000}[seed%3], Cost: []int64{2, 900, 900}[seed%3]}
			in := solvertest.Sized(kind, seed, size).(*problems.Sequencing)
			wantOptimum(t, "positional", forced(kind, positional), in, solvertest.Optimum(in))
			if kind == problems.KindMaxTardiness || size.Time > 100 {
				continue
			}
			for j := range in.Jobs {
				in.Jobs[j].Time = max(in.Jobs[j].Time, 1)
			}
			wantOptimum(t, "time-indexed", forced(kind, timeIndexed), in, solvertest.Optimum(in))
		}
	}
}

func TestSuccessorModelAgainstBruteForce(t *testing.T) {
	needCBC(t)
	for k, kind := range solvertest.ShopKinds {
		count := solvertest.Sweep[uint64](2, 8)
		if kind == problems.KindTotalCost {
			count *= 3
		}
		var solved uint64
		for seed := uint64(k) << 20; solved < count; seed++ {
			in := solvertest.RandomShop(kind, seed, 4)
			if classicScope.Covers(shop.New(in)) || errors.Is(write(compact(in), io.Discard, in), core.ErrRefused) {
				continue
			}
			wantOptimum(t, "successor", compact(in), in, solvertest.Optimum(in))
			solved++
		}
	}
}

// The linear program is feasible here, and CBC 2.10.8 crashes when asked for its solution.
func TestInfeasibilityFromBoundsIsNoError(t *testing.T) {
	needCBC(t)
	in := solvertest.RandomShop(problems.KindWeightedTardiness, 18, 4)
	wantOptimum(t, "successor", compact(in), in, solvertest.Infeasible)
}

func TestSuccessorModelRefusesOnlyWhatItNames(t *testing.T) {
	for _, kind := range solvertest.ShopKinds {
		for _, first := range solvertest.Features {
			in := solvertest.Using(kind, 0, 5, first)
			if err := write(compact(in), io.Discard, in); err != nil {
				t.Errorf("%s with %s: %v", kind, first.Name, err)
			}
		}
	}
	in := alike(problems.KindMakespan, 2, problems.SequencingJob{})
	in.Downtime = []problems.Interval{{Start: 0, End: 1}}
	if err := write(compact(in), io.Discard, in); !errors.Is(err, core.ErrRefused) || !strings.Contains(err.Error(), "downtime together with jobs of time 0") {
		t.Errorf("got %v", err)
	}
}

// From a to c takes 9 directly, and nothing by way of b, whose job comes too late to help.
func TestSetupsTakeNoShortCut(t *testing.T) {
	needCBC(t)
	in := &problems.Sequencing{
		Objective:   problems.KindWeightedTardiness,
		Families:    []problems.SequencingFamily{{ID: "a"}, {ID: "b"}, {ID: "c", Setup: 20}, {ID: "empty"}},
		SetupMatrix: [][]int64{{0, 0, 9, 0}, {9, 0, 0, 0}, {9, 9, 0, 0}, {0, 0, 0, 0}},
		Jobs:        []problems.SequencingJob{{Time: 1, Due: 1, Weight: 1}, {Family: 1, Time: 1, Release: 30, Due: 99}, {Family: 2, Time: 1, Due: 2, Weight: 1}},
	}
	wantOptimum(t, "positional", forced(in.Kind(), positional), in, 9)
	wantOptimum(t, "time-indexed", forced(in.Kind(), timeIndexed), in, 9)
}

func alike(kind problems.Kind, n int, job problems.SequencingJob) *problems.Sequencing {
	return &problems.Sequencing{Objective: kind, Jobs: slices.Repeat([]problems.SequencingJob{job}, n)}
}

func TestChoiceOfModel(t *testing.T) {
	const tardiness = problems.KindWeightedTardiness
	for _, c := range []struct {
		in   *problems.Sequencing
		want string
	}{
		{alike(tardiness, 20, problems.SequencingJob{Time: 9, Weight: 1}), "time-indexed"},
		{alike(tardiness, 20, problems.SequencingJob{Setup: 9, Weight: 1, Due: -1e8}), "time-indexed"},
		{alike(tardiness, 20, problems.SequencingJob{Time: 9, Weight: 1, Due: problems.MaxValue}), "time-indexed"},
		{alike(tardiness, 20, problems.SequencingJob{Weight: 1}), "positional"},
		{alike(tardiness, 20, problems.SequencingJob{Time: 9000, Weight: 1}), "positional"},
		{alike(tardiness, 20, problems.SequencingJob{Time: 9, Weight: 9000}), "positional"},
		{alike(problems.KindMaxTardiness, 20, problems.SequencingJob{Time: 9, Due: -1e9}), "positional"},
	} {
		var out bytes.Buffer
		err := write(compact(c.in), &out, c.in)
		if first, _ := out.ReadString('\n'); err != nil || !strings.Contains(first, c.want) {
			t.Errorf("%+v: %q, %v; want %s", c.in.Jobs[0], first, err, c.want)
		}
	}
}

// Release dates stand in for a feature that the shop has and the models lack.
func TestFeatureOutOfScopeIsRefusedByName(t *testing.T) {
	whole := sequencingScope
	t.Cleanup(func() { sequencingScope = whole })
	sequencingScope.Features &^= shop.Releases

	in := alike(problems.KindWeightedTardiness, 2, problems.SequencingJob{Time: 1, Release: 3, Weight: 1})
	_, solving := compact(in).Solve(t.Context(), in, core.Options{})
	exporting := write(compact(in), io.Discard, in)
	for _, err := range []error{solving, exporting} {
		if !errors.Is(err, core.ErrRefused) || !strings.Contains(err.Error(), "release dates") {
			t.Errorf("got %v, want a refusal of release dates", err)
		}
	}
}

func TestSequencingIsRefusedBeforeItIsBuilt(t *testing.T) {
	const completion = problems.KindCompletionTime
	for want, in := range map[string]*problems.Sequencing{
		"variables":          alike(completion, 3000, problems.SequencingJob{Time: 1, Weight: 1}),
		"schedule as long":   alike(completion, 1000, problems.SequencingJob{Time: 1001, Weight: 1}),
		"objective of up to": alike(completion, 1000, problems.SequencingJob{Time: 1000, Weight: 11}),
		"memory":             alike(completion, 1200, problems.SequencingJob{Time: 1, Weight: 1}),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := compact(in).Solve(t.Context(), in, core.Options{})
		runtime.ReadMemStats(&after)
		if err == nil || !strings.Contains(err.Error(), want) || after.TotalAlloc-before.TotalAlloc > 10<<20 {
			t.Errorf("%s: %v after %d bytes", want, err, after.TotalAlloc-before.TotalAlloc)
		}
		if want != "memory" && !errors.Is(write(compact(in), io.Discard, in), core.ErrRefused) {
			t.Errorf("%s: it can be exported", want)
		}
	}
}
