package labels

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// label carries its whole history, to compare with the store's.
type label struct {
	ref   Ref
	items []int
}

func extend(s *Store, r *rand.Rand, list []label, count int) []label {
	list = slices.Clone(list)
	for range count {
		parent := list[r.IntN(len(list))]
		item := r.IntN(100) - 1
		list = append(list, label{s.Add(parent.ref, item), append(slices.Clone(parent.items), item)})
	}
	return list
}

func check(t *testing.T, s *Store, list []label) {
	t.Helper()
	for _, l := range list {
		if got := s.Path(l.ref); !slices.Equal(got, l.items) {
			t.Fatalf("path %v, want %v", got, l.items)
		}
	}
}

func TestPathsSurviveCloningAndCompaction(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, size := range []int{0, 5, pageLinks - 1, pageLinks, pageLinks + 1, 3 * pageLinks} {
		var s Store
		common := extend(&s, r, []label{{}}, size)
		clone := s.Clone()
		theirs := extend(&clone, r, common, pageLinks+7)
		ours := extend(&s, r, common, pageLinks+7)
		check(t, &s, ours)

		living := ours[len(ours)-20:]
		most := 0
		for _, l := range living {
			most += len(l.items)
		}
		s.Compact(len(living), func(i int) *Ref { return &living[i].ref })
		check(t, &s, living)
		if s.Len() > most {
			t.Errorf("%d decisions left, but the paths have only %d", s.Len(), most)
		}

		s.Reset()
		check(t, &s, extend(&s, r, []label{{}}, size))
		check(t, &clone, theirs)
	}
}

func TestFits(t *testing.T) {
	var s Store
	s.Add(Root, 0)
	small := core.NewMeter(t.Context(), core.Options{Memory: 200})
	if s.Fits(small, 9, 20) != nil || !errors.Is(s.Fits(small, 9, 21), core.ErrMemory) {
		t.Error("ten links must leave exactly 20 of 100 bytes")
	}
	vast := core.NewMeter(t.Context(), core.Options{Memory: math.MaxInt64})
	if !errors.Is(s.Fits(vast, math.MaxInt32, 0), core.ErrMemory) {
		t.Error("a Ref would overflow")
	}
}

func TestLayersSplitUntilMemoryRunsOut(t *testing.T) {
	meter := core.NewMeter(t.Context(), core.Options{Memory: 1 << 16})
	layers := Layers[Ref]{Current: []Ref{Root}}
	for item := range 20 {
		next, err := layers.Next(meter, 0)
		if errors.Is(err, core.ErrMemory) && item >= 10 {
			return
		}
		if err != nil || len(next) != 0 || cap(next) < 2*len(layers.Current) {
			t.Fatalf("stage %d: length %d, capacity %d, error %v", item, len(next), cap(next), err)
		}
		for _, ref := range layers.Current {
			next = append(next, ref, layers.History.Add(ref, item))
		}
		layers.Advance(next)
		if path := layers.History.Path(next[len(next)-1]); len(path) != item+1 {
			t.Fatalf("stage %d: the label that took every item has the path %v", item, path)
		}
	}
	t.Error("a million labels fitted into 32 KiB")
}
