package milp

import (
	"bytes"
	"context"
	"errors"
	"io"
	"testing"
	"time"

	"github.com/schedbench/schedbench/generators"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

var paper = Paper()

func compact(in problems.Instance) Peer { return Compact(in.Kind()) }

func write(p Peer, w io.Writer, in problems.Instance) error {
	m, err := p.Model(in)
	if err != nil {
		return err
	}
	return m.Write(w)
}

func needCBC(t *testing.T) {
	t.Helper()
	if err := Ready(); err != nil {
		t.Skip(err)
	}
}

func generate(tb testing.TB, name, size string) problems.Instance {
	tb.Helper()
	g, _ := generators.Find(name)
	in, err := g.Generate(1, map[string]string{g.Params[0].Name: size}, 0)
	if err != nil {
		tb.Fatal(err)
	}
	return in
}

// The catalogue's tests draw from all ranges. These must not be refused: zeros
// and ties, and numbers near the limits of floating point.
func TestModelsAgainstBruteForce(t *testing.T) {
	needCBC(t)
	for _, kind := range problems.Kinds() {
		for seed := range solvertest.Sweep[uint64](6, 24) {
			top := []int64{2, 9, 30_000}[seed%3]
			in := solvertest.Sized(kind, seed, solvertest.Size{Jobs: 5, Families: 3, Items: 2, Time: top, Cost: top, MaxTardy: seed%2 == 0})
			if _, ok := in.(*problems.Sequencing); ok {
				break // TestSequencingAgainstBruteForce takes each of its two models.
			}
			sol, err := compact(in).Solve(t.Context(), in, core.Options{})
			if err == nil {
				err = solvertest.VerifyOptimal(in, sol, solvertest.Optimum(in))
			}
			if err != nil {
				t.Errorf("%s, seed %d: %v", kind, seed, err)
			}
		}
	}
}

// With its default strategy CBC 2.10.8 restarts here, and calls 99982 optimal.
func TestNearTiesKeepTheOptimum(t *testing.T) {
	needCBC(t)
	in := &problems.LateItems{}
	for _, x := range [][5]int64{
		{3, 10000, 1, 9997, 39995}, {2, 9998, 1, 10000, 39998}, {3, 9998, 0, 9999, 49993}, {3, 9998, 1, 9999, 59994},
		{3, 9999, 0, 10000, 59996}, {1, 9997, 0, 9998, 30000}, {1, 9997, 0, 9997, 59999},
	} {
		in.Jobs = append(in.Jobs, problems.LateItemsJob{Items: x[0], Time: x[1], Setup: x[2], Weight: x[3], Due: x[4]})
	}
	sol, err := compact(in).Solve(t.Context(), in, core.Options{})
	if err := errors.Join(err, solvertest.VerifyOptimal(in, sol, 99981)); err != nil {
		t.Error(err)
	}
}

func TestCBCProvesInfeasibility(t *testing.T) {
	needCBC(t)
	families := []string{"a", "b"}
	for _, jobs := range [][]problems.SetupCostJob{
		{{Time: 2, Deadline: 1}},
		{{Time: 2, Deadline: 3}, {Family: 1, Time: 2, Deadline: 3}},
	} {
		in := &problems.SetupCost{Cost: 1, Families: families, Jobs: jobs}
		for _, peer := range []Peer{compact(in), paper} {
			if sol, err := peer.Solve(t.Context(), in, core.Options{}); err != nil || sol.Status != problems.StatusInfeasible {
				t.Errorf("%+v: status %s, error %v", jobs, sol.Status, err)
			}
		}
	}
}

// How far CBC gets depends on the machine, so any true answer will do.
func TestCBCStopsAtTheTimeLimit(t *testing.T) {
	needCBC(t)
	in := generate(t, "batch-delivery", "80")
	ctx, cancel := context.WithTimeout(t.Context(), 500*time.Millisecond)
	defer cancel()
	sol, err := compact(in).Solve(ctx, in, core.Options{})
	// A stop by CBC's own clock, a moment before ours, counts as cancelled.
	if errors.Is(err, context.DeadlineExceeded) || errors.Is(err, context.Canceled) {
		return
	}
	if _, wrong := problems.Check(in, sol); err != nil || wrong != nil || sol.Status != problems.StatusFeasible || !sol.CutOff {
		t.Errorf("status %s, cut off %v, errors %v and %v", sol.Status, sol.CutOff, err, wrong)
	}
}

func TestRefusals(t *testing.T) {
	lots := func(job problems.LateItemsJob) problems.Instance {
		return &problems.LateItems{Jobs: []problems.LateItemsJob{job}}
	}
	oneFamily := &problems.SetupCost{Families: []string{"a"}, Jobs: make([]problems.SetupCostJob, 6000)}
	for j := range oneFamily.Jobs {
		oneFamily.Jobs[j].Deadline = int64(j)
	}
	oneFamily.Families = append(oneFamily.Families, "b")
	oneFamily.Jobs = append(oneFamily.Jobs, problems.SetupCostJob{Family: 1, Time: 6000, Deadline: 6000})
	for name, c := range map[string]struct {
		peer Peer
		in   problems.Instance
	}{
		"coefficient": {in: lots(problems.LateItemsJob{Items: 1, Time: maxCoefficient + 1, Due: maxTotal})},
		"cost":        {in: lots(problems.LateItemsJob{Items: 1, Weight: maxCoefficient + 1})},
		"objective":   {in: lots(problems.LateItemsJob{Items: maxCoefficient, Weight: maxCoefficient})},
		"total":       {in: lots(problems.LateItemsJob{Items: maxCoefficient, Time: maxCoefficient, Due: problems.MaxValue})},
		"batches":     {in: oneFamily},
		"positions":   {paper, oneFamily},
	} {
		if c.peer.formulate == nil {
			c.peer = compact(c.in)
		}
		var out bytes.Buffer
		if err := write(c.peer, &out, c.in); !errors.Is(err, core.ErrRefused) || out.Len() > 0 {
			t.Errorf("%s: error %v after %d bytes", name, err, out.Len())
		}
	}
	if _, err := paper.Solve(t.Context(), oneFamily, core.Options{}); !errors.Is(err, core.ErrMemory) {
		t.Errorf("a model past the memory limit gives %v", err)
	}
}

// A number that the model does not need is no reason to refuse.
func TestHarmlessHugeNumbers(t *testing.T) {
	const huge = problems.MaxValue
	for _, in := range []problems.Instance{
		&problems.SetupCost{Cost: huge, Families: []string{"a"}, Jobs: []problems.SetupCostJob{{Time: 1, Deadline: huge}}},
		&problems.FamilyTardy{Families: []problems.Family{{Due: huge}}, Jobs: []problems.FamilyTardyJob{{Time: 1}}},
		&problems.BatchDelivery{Setup: 1, Jobs: []problems.BatchDeliveryJob{{Time: 1, Due: huge}}},
		&problems.LateItems{Jobs: []problems.LateItemsJob{{Items: 1, Time: 1, Due: huge}}},
		&problems.BiasedTardiness{Due: huge, Jobs: []problems.BiasedTardinessJob{{Time: 1, Bias: huge}}},
	} {
		if err := write(compact(in), io.Discard, in); err != nil {
			t.Errorf("%s: %v", in.Kind(), err)
		}
	}
}

func TestLinesAreShort(t *testing.T) {
	for _, kind := range problems.Kinds() {
		in := solvertest.Sized(kind, 1, solvertest.Size{Jobs: 100, Families: 3, Items: 9, Time: 99, Cost: 99})
		var out bytes.Buffer
		if err := write(compact(in), &out, in); err != nil {
			t.Fatal(err)
		}
		for line := range bytes.Lines(out.Bytes()) {
			if len(line) > 255 {
				t.Fatalf("%s has the line %s", kind, line)
			}
		}
	}
}

func BenchmarkWrite(b *testing.B) {
	for _, c := range [][2]string{
		{"kress", "55"}, {"family-tardy", "20000"}, {"batch-delivery", "800"}, {"late-items", "2000"}, {"biased-tardiness", "2000"},
	} {
		b.Run(c[0]+"/"+c[1], func(b *testing.B) {
			in := generate(b, c[0], c[1])
			for b.Loop() {
				if err := write(compact(in), io.Discard, in); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
