package beam

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

type state struct {
	place int
	bound int64
}

func boundOf(s *state) int64 { return s.bound }

func randomLayer(r *rand.Rand, size int, spread int64) []state {
	layer := make([]state, size)
	for i := range layer {
		layer[i] = state{i, math.MaxInt64 - r.Int64N(spread)}
	}
	return layer
}

func TestNarrowAgreesWithAStableSort(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	b := New[int64](1)
	for trial := range 2000 {
		layer := randomLayer(r, r.IntN(200), 1<<r.IntN(12))
		width := 1 + r.IntN(len(layer)+2)
		sorted := slices.Clone(layer)
		slices.SortStableFunc(sorted, func(x, y state) int { return cmp.Compare(x.bound, y.bound) })
		least := int64(math.MaxInt64)
		if width < len(layer) {
			least = sorted[width].bound
		}
		want := sorted[:min(width, len(layer))]
		slices.SortFunc(want, func(x, y state) int { return x.place - y.place })

		b.Reset(width)
		got := slices.Clone(layer)
		if trial%2 == 0 {
			got = Narrow(b, got, boundOf)
		} else {
			b.Choose(len(layer), func(i int) int64 { return layer[i].bound })
			got = slices.DeleteFunc(got, func(s state) bool { return !b.Keeps(s.bound) })
		}
		if !slices.Equal(got, want) {
			t.Fatalf("width %d of %v: kept %v, want %v", width, layer, got, want)
		}
		if b.Dropped() != (width < len(layer)) || b.LeastDropped() != least {
			t.Fatalf("width %d of %v: dropped %v from %d, want %d", width, layer, b.Dropped(), b.LeastDropped(), least)
		}
	}
}

func TestThresholdHoldsUntilTheNextLayer(t *testing.T) {
	b := New[float64](2)
	Narrow(b, []float64{3, 1, 2}, func(x *float64) float64 { return *x })
	if b.Keeps(2) || !b.Keeps(1.5) {
		t.Error("a full layer must take exactly the states that beat its worst")
	}
	b.Open()
	if !b.Keeps(math.Inf(1)) || b.LeastDropped() != 2 {
		t.Error("a new layer must take any state, and remember what was dropped")
	}
}

func BenchmarkNarrow(b *testing.B) {
	layer := randomLayer(rand.New(rand.NewPCG(1, 1)), 1<<16, 1<<30)
	work := slices.Clone(layer)
	half := New[int64](len(layer) / 2)
	for b.Loop() {
		copy(work, layer)
		Narrow(half, work, boundOf)
	}
}
