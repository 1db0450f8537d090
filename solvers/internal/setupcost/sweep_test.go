package setupcost

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

func startSearch(in *problems.SetupCost) *search {
	meter := core.NewMeter(context.Background(), core.Options{})
	families, _, _ := tightFamilies(in, meter)
	return newSearch(families, meter, func(int, int) {})
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// checkSweep makes the sweep find the optimum alone, with a schedule to beat
// that is only just worse. In Exact the beam would hide a rule that prunes too
// much.
func checkSweep(t *testing.T, in *problems.SetupCost, optimum, excess, partSize int, ascend bool) {
	t.Helper()
	s := startSearch(in)
	if s.solved() {
		return
	}
	must(t, s.ascendPathBound())
	s.best = nil
	s.upper = optimum + excess
	w, err := newSweep(s)
	must(t, err)
	if w == nil {
		t.Fatalf("no sweep for %+v", in)
	}
	p := newProof(w)
	// Small instances never take stochastic steps, split or use side tables unless they are made to.
	w.stochastic.credit = 1 << 20
	s.threads = 1 + partSize%3
	if excess != 2 {
		w.sideRoom = []int64{1 << 12, 1 << 30}[min(partSize%4, 1)]
	}
	for !s.solved() {
		if p.workers == nil && !ascend {
			p.startWorkers()
		}
		if p.workers == nil {
			must(t, p.ascendRoot(math.MaxInt64))
			continue
		}
		p.workers.partSize = partSize
		must(t, p.workers.round(s, roundWork))
	}
	if s.best == nil || s.upper != optimum || s.lower != optimum {
		t.Fatalf("bounds %d and %d, want %d on %+v", s.lower, s.upper, optimum, in)
	}
	if _, err := problems.Check(in, solution(in, s.best, s.lower)); err != nil {
		t.Fatal(err)
	}
}

func TestSweepMatchesPlainSearch(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 0))
	for i := range solvertest.Sweep(200, 600) {
		in := randomInstance(r, 2+r.IntN(6), 1+r.IntN(32))
		checkSweep(t, in, plainOptimum(in), 1+r.IntN(3), 1+r.IntN(30), i%8 == 0)
	}
}

// beamOptimum shares no pruning rule with the sweep: at multipliers of zero, a beam
// that drops nothing is a breadth-first search.
func beamOptimum(t *testing.T, in *problems.SetupCost) int {
	s := startSearch(in)
	s.paths = newPathRelaxation(s.chains, s.spend)
	must(t, s.paths.solve(nil))
	for width := 1; !s.solved(); width *= 16 {
		must(t, s.runBatchBeam(width))
	}
	return s.upper
}

func TestBeamMatchesPlainSearch(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 0))
	for range 300 {
		in := randomInstance(r, 2+r.IntN(6), 1+r.IntN(32))
		if got, want := beamOptimum(t, in), plainOptimum(in); got != want {
			t.Fatalf("got %d, want %d on %+v", got, want, in)
		}
	}
}

func TestSweepAtMiddleSizes(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 0))
	for i := range solvertest.Sweep(12, 30) {
		in := testbed(t, 2, 11, i)
		if i%2 == 0 {
			in = randomInstance(r, 8, 50)
		}
		checkSweep(t, in, beamOptimum(t, in), 1+i%3, 100, i%4 < 2)
	}
}

// Here the frontier is large enough for many stochastic steps.
func TestSweepKeepsKnownSchedules(t *testing.T) {
	for i := range solvertest.Sweep(2, 6) {
		in := testbed(t, 2, 22, i)
		checkSweep(t, in, int(solve(t, Exact, in).Objective), 1, 200, true)
	}
}

func TestShortestPathsMatchAllPairs(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 0))
	for range 300 {
		s := startSearch(randomInstance(r, 1+r.IntN(4), 1+r.IntN(150)))
		relaxed := newPathRelaxation(s.chains, s.spend)
		multipliers := make([]float64, len(relaxed.multipliers.cells))
		multiplier := []float64{0.1, 10, 1e300}[r.IntN(3)]
		for cell := range multipliers {
			multiplier *= 1.002 - 0.05*r.Float64()
			multipliers[cell] = multiplier
		}
		must(t, relaxed.solve(multipliers))
		for to, got := range relaxed.prefix {
			first := s.first[s.family[to]]
			for from := first; from < node(to); from++ {
				if relaxed.through(from, node(to)) < got {
					t.Fatalf("node %d has a shorter path through %d", to, from)
				}
			}
		}
	}
}

func TestSupersetsMatchesAllPairs(t *testing.T) {
	r := rand.New(rand.NewPCG(8, 0))
	const count, words = 1000, 2
	sets := make([]uint64, count*words)
	for i := range sets {
		sets[i] = r.Uint64() & 0x1ff << 30
	}
	copy(sets[len(sets)-40:], sets)
	var tree subsetTree
	tree.build(sets, words)
	subsets := make([]int32, count)
	must(t, tree.findSubsets(subsets, func(int) error { return nil }))
	for i := range int32(count) {
		want := false
		for j := range int32(count) {
			want = want || isSubset(tree.set(j), tree.set(i)) && (j < i || !slices.Equal(tree.set(i), tree.set(j)))
		}
		found := subsets[i] != noSubset
		if found != want || found && !isSubset(tree.set(subsets[i]), tree.set(i)) {
			t.Errorf("set %d: its subset is %d", i, subsets[i])
		}
	}
}

func TestLowerMatchesPortableVersion(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 0))
	for range 2000 {
		got := make([]int32, 200)
		for i := range got {
			got[i] = r.Int32N(200) - 100
		}
		want, size, cost := slices.Clone(got), r.IntN(50), r.Int32N(100)-50
		places := []int{40 - r.IntN(30), 100, 150}
		starts, rivals := places[r.IntN(3)], places[r.IntN(3)]
		gotMarks, wantMarks := make([]uint8, 16), make([]uint8, 16)
		lower(got[40:40+size], got[starts:], got[rivals:], gotMarks, cost)
		lowerPortably(want[40:40+size], want[starts:], want[rivals:], wantMarks, cost)
		if !slices.Equal(got, want) || !slices.Equal(gotMarks, wantMarks) {
			t.Fatalf("size %d from %d and %d: got %v, %v, want %v, %v", size, starts, rivals, got, gotMarks, want, wantMarks)
		}
	}
}
