package states

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

func randomList(rng *rand.Rand) List {
	var l List
	for time := range int64(30) {
		if rng.IntN(2) == 0 {
			l = l.Push(State{Time: time, Cost: 60 - 2*time + rng.Int64N(9)})
		}
	}
	return l
}

func TestMergeKeepsExactlyTheUndominated(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		a, b := randomList(rng), randomList(rng)
		moveA, moveB := Move{Cost: rng.Int64N(9)}, Move{Time: rng.Int64N(9)}
		var all, want List
		for _, s := range a {
			all = append(all, s.After(moveA))
		}
		for _, s := range b {
			all = append(all, s.After(moveB))
		}
		for _, s := range all {
			beats := func(o State) bool { return o != s && o.Time <= s.Time && o.Cost <= s.Cost }
			if !slices.ContainsFunc(all, beats) && !slices.Contains(want, s) {
				want = append(want, s)
			}
		}
		slices.SortFunc(want, func(x, y State) int { return int(x.Time - y.Time) })
		if got := Merge(nil, a, moveA, b, moveB); !slices.Equal(got, want) {
			t.Fatalf("merged %v and %v into %v, want %v", a, b, got, want)
		}
	}
}

func TestTrimKeepsTheShortestOfEachInterval(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 500 {
		l, width := randomList(rng), 1+rng.Int64N(12)
		want := slices.CompactFunc(slices.Clone(l), func(x, y State) bool { return x.Cost/width == y.Cost/width })
		if got := l.Trim(width); !slices.Equal(got, want) {
			t.Fatalf("width %d left %v, want %v", width, got, want)
		}
	}
}

func TestChoicesReplayToTheirState(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for _, choices := range []int{2, 3, 5} {
		trail := NewTrail(core.NewMeter(t.Context(), core.Options{}), &Counts{}, choices)
		list := List{{}}
		var moves [][]Move
		var kept []State
		var snapshots []Snapshot
		for range 100 {
			var next List
			stage := make([]Move, choices)
			for c := range stage {
				stage[c] = Move{Time: rng.Int64N(20), Cost: rng.Int64N(20), Mark: trail.Mark(c)}
				next = Merge(nil, next, Move{}, list, stage[c])
			}
			list, moves = next, append(moves, stage)
			if err := trail.EndStage(list); err != nil {
				t.Fatal(err)
			}
			s := list[rng.IntN(len(list))]
			kept, snapshots = append(kept, s), append(snapshots, trail.Snapshot(s))
		}
		for i, want := range kept {
			var got State
			for stage, c := range snapshots[i].Choices() {
				got = got.After(moves[stage][c])
			}
			if got.Time != want.Time || got.Cost != want.Cost {
				t.Fatalf("%d choices, stage %d: replayed to %v, want %v", choices, i+1, got, want)
			}
		}
	}
}

func TestEndStageEnforcesTheLimits(t *testing.T) {
	long := make(List, 1<<17)
	tight := NewTrail(core.NewMeter(t.Context(), core.Options{Memory: 1 << 20}), &Counts{}, 2)
	if err := tight.EndStage(long); !errors.Is(err, core.ErrMemory) {
		t.Errorf("past the memory limit: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	late := NewTrail(core.NewMeter(ctx, core.Options{}), &Counts{}, 2)
	if err := late.EndStage(long); !errors.Is(err, context.Canceled) {
		t.Errorf("past the time limit: %v", err)
	}
}
