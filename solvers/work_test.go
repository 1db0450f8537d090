package solvers_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"hash/fnv"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers"
)

var (
	answersFile = flag.String("answers", "", "the file that TestWriteAnswers writes")
	answersWork = flag.Float64("answers.work", 0.002, "the work limit of its solves")
)

// question is a solve whose answer should be the same everywhere.
type question struct {
	bed    testbed
	solver solvers.Solver
	in     problems.Instance
	opts   solvers.Options
}

func questions(t *testing.T) (all []question) {
	for _, bed := range testbeds {
		in, counting := bed.smallInstance(t)
		for _, s := range counting {
			opts := solvers.Options{Eps: 0.01, Seed: 1, WorkLimit: *answersWork}
			all = append(all, question{bed, s, in, opts})
			if s.Parallel {
				// Threads start late, and latest in setup-cost.
				opts.Threads = 3
				opts.WorkLimit = max(opts.WorkLimit, 0.02)
				if s.Problem == problems.KindSetupCost {
					opts.WorkLimit = max(opts.WorkLimit, 0.2)
				}
				all = append(all, question{bed, s, in, opts})
			}
		}
	}
	return all
}

// answer is a line with all that the solve returns, and all that it reports on the way.
func (q question) answer(t *testing.T) string {
	digest := fnv.New64a()
	q.opts.Worked = func(work float64) { fmt.Fprint(digest, work) }
	q.opts.Progress = func(best, bound int64) { fmt.Fprint(digest, best, bound) }
	sol, err := q.solver.Solve(t.Context(), q.in, q.opts)
	if errors.Is(err, solvers.ErrRefused) {
		return fmt.Sprintf("%s, %s: refused", q.bed, q.solver.Name)
	}
	if err == nil {
		_, err = problems.Check(q.in, sol)
	}
	if err != nil || sol.Work <= 0 || sol.CutOff != (sol.CutBy != "") || sol.CutBy == problems.LimitTime {
		t.Errorf("%s, %s: error %v, work %v, cut off %v by %q", q.bed, q.solver.Name, err, sol.Work, sol.CutOff, sol.CutBy)
	}
	fmt.Fprint(digest, sol.Schedule)
	return fmt.Sprintf("%s, %s on %d threads: %s %d ≥ %d, cut by %q at %v, %v, %x", q.bed, q.solver.Name, q.opts.Threads,
		sol.Status, sol.Objective, sol.LowerBound, sol.CutBy, sol.Work, sol.Figures, digest.Sum64())
}

// TestWriteAnswers serves the next test, and .ci/portable, which compares builds.
func TestWriteAnswers(t *testing.T) {
	if *answersFile == "" {
		t.Skip("needs -answers")
	}
	var lines []string
	for _, q := range questions(t) {
		lines = append(lines, q.answer(t)+"\n")
	}
	if err := os.WriteFile(*answersFile, []byte(strings.Join(lines, "")), 0o600); err != nil {
		t.Fatal(err)
	}
}

// One side is a fresh process on one core without AVX2 and FMA. The other runs all solves
// at once, with whatever they and earlier tests leave in the pools.
func TestAWorkLimitGivesTheSameAnswersEverywhere(t *testing.T) {
	file := filepath.Join(t.TempDir(), "answers")
	other := exec.CommandContext(t.Context(), os.Args[0],
		"-test.run=^TestWriteAnswers$", "-answers", file, "-answers.work", fmt.Sprint(*answersWork))
	other.Env = append(os.Environ(), "GODEBUG=cpu.avx2=off,cpu.fma=off", "GOMAXPROCS=1")

	all := questions(t)
	here := make([]string, len(all))
	var running sync.WaitGroup
	for i, q := range slices.Backward(all) {
		running.Go(func() { here[i] = q.answer(t) })
	}
	output, err := other.CombinedOutput()
	running.Wait()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	written, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	there := strings.Split(string(written), "\n")
	for i := range here {
		if here[i] != there[i] {
			t.Errorf("the answers differ:\n%s\n%s", here[i], there[i])
		}
	}
	if cut := strings.Count(string(written), `cut by "work"`); cut < len(testbeds) {
		t.Errorf("the limit cuts off only %d solves", cut)
	}
}

func TestCutOffExactIsAsGoodAsLocalWithAQuarterOfTheWork(t *testing.T) {
	compared := 0
	for _, bed := range testbeds {
		in, _ := bed.smallInstance(t)
		local, found := solvers.Find(in.Kind(), "local")
		if !found {
			continue
		}
		exact, _ := solvers.Find(in.Kind(), "exact")
		for _, limit := range []float64{1e-5, 3e-4, 4e-3} {
			got, err := exact.Solve(t.Context(), in, solvers.Options{WorkLimit: limit})
			if errors.Is(err, solvers.ErrRefused) {
				continue
			}
			want, localErr := local.Solve(t.Context(), in, solvers.Options{WorkLimit: limit / 4, Seed: 1})
			if err != nil || localErr != nil {
				t.Fatal(err, localErr)
			}
			if !got.CutOff || !want.Status.HasSchedule() {
				continue
			}
			compared++
			if !got.Status.HasSchedule() || got.Objective > want.Objective {
				t.Errorf("%s at %v: exact is %s with %d, and local has %d", bed, limit, got.Status, got.Objective, want.Objective)
			}
		}
	}
	if compared < 20 {
		t.Errorf("only %d solves are cut off", compared)
	}
}

func TestASolutionNamesTheLimitThatCutItOff(t *testing.T) {
	in, _ := testbed{"family-tardy", "range=1000000 correlation=strong", 400}.smallInstance(t)
	dp, _ := solvers.Find(in.Kind(), "dp")
	patient, cancel := context.WithTimeout(t.Context(), time.Hour)
	defer cancel()
	for _, c := range []struct {
		ctx    context.Context
		opts   solvers.Options
		status problems.Status
		by     problems.Limit
	}{
		{t.Context(), solvers.Options{WorkLimit: 0.001}, problems.StatusTimeout, problems.LimitWork},
		{patient, solvers.Options{WorkLimit: 1e-300}, problems.StatusTimeout, problems.LimitWork},
		{cancelled(), solvers.Options{WorkLimit: 1e300}, problems.StatusTimeout, problems.LimitTime},
		{t.Context(), solvers.Options{WorkLimit: 1, Memory: 1 << 16}, problems.StatusMemout, problems.LimitMemory},
	} {
		sol, err := dp.Solve(c.ctx, in, c.opts)
		if err != nil || sol.Status != c.status || sol.CutBy != c.by {
			t.Errorf("got %s by %q and error %v, want %s by %s", sol.Status, sol.CutBy, err, c.status, c.by)
		}
		if c.by == problems.LimitWork && (sol.Work < c.opts.WorkLimit || sol.Work > c.opts.WorkLimit+0.001) {
			t.Errorf("the work is %v at a limit of %v", sol.Work, c.opts.WorkLimit)
		}
	}
}

func TestBadWorkLimitsAreRefused(t *testing.T) {
	in, counting := testbeds[0].smallInstance(t)
	for _, limit := range []float64{-1, math.NaN(), math.Inf(1)} {
		if _, err := counting[0].Solve(t.Context(), in, solvers.Options{WorkLimit: limit}); err == nil {
			t.Errorf("a work limit of %v is taken", limit)
		}
	}
	milp, _ := solvers.Find(in.Kind(), "milp")
	_, err := milp.Solve(t.Context(), in, solvers.Options{WorkLimit: 1})
	if err == nil || !strings.Contains(err.Error(), "needs a time limit") {
		t.Errorf("milp with only a work limit gives %v", err)
	}
}

func TestAnAddedSolverSharesItsAccountWithThoseItCalls(t *testing.T) {
	in, _ := testbed{"family-tardy", "", 20}.smallInstance(t)
	dp, _ := solvers.Find(in.Kind(), "dp")
	alone, err := dp.Solve(t.Context(), in, solvers.Options{})
	if err != nil {
		t.Fatal(err)
	}
	const own, limit = 1_000_000, 0.01
	rounds := 0
	s := solvers.Counting(func(ctx context.Context, in problems.Instance, opts solvers.Options) (problems.Solution, error) {
		meter := solvers.NewMeter(ctx)
		for meter.Limited() && ctx.Err() == nil {
			rounds++
			if _, err := dp.Solve(ctx, in, opts); err != nil {
				return problems.Solution{}, err
			}
			_ = meter.Spend(own) // The context ends too.
		}
		return problems.Solution{}, ctx.Err()
	})
	sol, err := s.Solve(t.Context(), in, solvers.Options{WorkLimit: limit})
	round := alone.Work + own/1e9
	if err != nil || sol.CutBy != problems.LimitWork || rounds != int(math.Ceil(limit/round)) {
		t.Errorf("%d rounds of %v, cut by %q, with error %v", rounds, round, sol.CutBy, err)
	}
	if want := float64(rounds) * round; math.Abs(sol.Work-want) > alone.Work/2 {
		t.Errorf("the work is %v, want %v", sol.Work, want)
	}
}
