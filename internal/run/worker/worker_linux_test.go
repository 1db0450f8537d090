package worker

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/schedbench/schedbench/internal/input/config"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/canon"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers"
)

const (
	mib = 1 << 20
	// unreached is a time limit that even a busy machine keeps.
	unreached = 5 * time.Minute
)

// In this order the second job is late by 2, at weight 3.
var (
	twoJobs = &problems.BiasedTardiness{Due: 3, Jobs: []problems.BiasedTardinessJob{{ID: "a", Time: 1, Weight: 1}, {ID: "b", Time: 4, Weight: 3}}}
	answer  = problems.Solution{Status: problems.StatusFeasible, Schedule: problems.Schedule{{Job: 0}, {Job: 1}}, Objective: 6}
)

const printAnswer = `echo '{"schedule":[{"job":"a"},{"job":"b"}]}'`

// fake changes a copy of answer, or misbehaves.
type fake func(context.Context, problems.Instance, *problems.Solution) error

func (f fake) Solve(ctx context.Context, in problems.Instance, _ solvers.Options) (problems.Solution, error) {
	sol := answer
	err := f(ctx, in, &sol)
	return sol, err
}

func (fake) Promise(problems.Instance, float64) (problems.Guarantee, bool) {
	return problems.Guarantee{Factor: 7}, true
}

func does(f func()) fake {
	return func(context.Context, problems.Instance, *problems.Solution) error { f(); return nil }
}

func claims(f func(*problems.Solution)) fake {
	return func(_ context.Context, _ problems.Instance, sol *problems.Solution) error { f(sol); return nil }
}

func atLimit(status problems.Status) fake {
	return func(ctx context.Context, _ problems.Instance, sol *problems.Solution) error {
		for ctx.Err() == nil {
			sink = nil // busy, like a real solver
		}
		sol.Status, sol.LowerBound = status, 5
		return nil
	}
}

func touch(size int) []byte { return slices.Repeat([]byte{1}, size) }

func recurse() int { return recurse() + 1 } //nolint:staticcheck // the overflow is the test

var (
	sink  []byte
	fakes = map[string]fake{
		"plain":   does(func() {}),
		"chatty":  does(func() { fmt.Println("debugging") }),
		"sleep":   does(func() { time.Sleep(time.Millisecond) }),
		"panic":   does(func() { fmt.Fprintln(os.Stderr, "last words"); panic("boom") }),
		"exit":    does(func() { fmt.Fprint(os.Stderr, strings.Repeat("x", mib), "last words"); os.Exit(3) }),
		"stack":   does(func() { debug.SetMaxStack(mib); os.Exit(recurse()) }),
		"hang":    does(func() { time.Sleep(time.Hour) }),
		"frozen":  does(func() { _ = syscall.Kill(os.Getpid(), syscall.SIGSTOP); time.Sleep(time.Hour) }),
		"suicide": does(func() { _ = syscall.Kill(os.Getpid(), syscall.SIGKILL) }),
		"huge":    does(func() { sink = make([]byte, 1<<48-mib) }),
		"hog":     does(func() { b := touch(100 * mib); time.Sleep(time.Hour); runtime.KeepAlive(b) }),
		"40MiB":   does(func() { sink = touch(40 * mib); sink = nil }),
		"100KiB":  does(func() { sink = touch(100 << 10) }),
		"child":   does(func() { _ = exec.Command("sh", "-c", hog(100, time.Hour)).Run() }),
		"garbage": does(func() {
			for range 200 {
				sink = touch(mib)
			}
		}),
		"liar":       claims(func(s *problems.Solution) { s.Objective = 5 }),
		"half":       claims(func(s *problems.Solution) { s.Schedule = s.Schedule[:1] }),
		"no status":  claims(func(s *problems.Solution) { s.Status = "" }),
		"anytime":    atLimit(problems.StatusFeasible),
		"late proof": atLimit(problems.StatusOptimal),
		"late none":  atLimit(problems.StatusNone),
		"refuses": func(context.Context, problems.Instance, *problems.Solution) error {
			return fmt.Errorf("%w: too wide", solvers.ErrRefused)
		},
		"fails": func(context.Context, problems.Instance, *problems.Solution) error { return errors.New("no luck") },
		"cheat": func(_ context.Context, in problems.Instance, sol *problems.Solution) error {
			in.(*problems.BiasedTardiness).Due, sol.Objective = 9, 0
			return nil
		},
	}
)

// hog is a shell command that holds about so many MiB in a grandchild for so long.
// The time starts with the first byte, which dd writes once its buffer is full.
func hog(size int, hold time.Duration) string {
	return fmt.Sprintf("dd if=/dev/zero bs=%dM count=1 2>/dev/null | (head -c 1 >/dev/null; sleep %f)", size, hold.Seconds())
}

func TestMain(m *testing.M) {
	if slices.Contains(os.Args, "serve") {
		panic(Serve(context.Background(), func(_ problems.Kind, name string) (Algorithm, bool) {
			if s, ok := stallers[name]; ok {
				return s, true
			}
			f, ok := fakes[name]
			return f, ok
		}))
	}
	// The tests mostly wait, so more of them can run at once than there are cores.
	_ = flag.Set("test.parallel", "16")
	m.Run()
}

func newWorker(t *testing.T) *Worker {
	w := &Worker{Command: func() (*exec.Cmd, error) { return exec.Command(os.Args[0], "serve"), nil }}
	t.Cleanup(w.Close)
	return w
}

// newJob is for the fake of that name, or else for a shell script.
func newJob(solver string, limit time.Duration) Job {
	job := Job{
		Instance: canon.Encode(instance.Item{Instance: twoJobs}),
		Solver:   config.Solver{Name: solver, Limits: config.Limits{Time: limit, Memory: 64 * mib}},
	}
	if fakes[solver] == nil && stallers[solver] == nil {
		job.Solver.Command = []string{"sh", "-c", solver}
	}
	return job
}

func mustRun(t *testing.T, w *Worker, job Job) Outcome {
	t.Helper()
	out, err := w.Run(t.Context(), job)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

// patiently is for a case whose script must reach some point within a short limit. Only
// a busy machine keeps it from that, so a miss gets another try with a longer limit.
// The limit unreached gets one try.
func patiently(t *testing.T, limit time.Duration, try func(limit time.Duration) error) {
	t.Helper()
	const longest = 20 * time.Second
	err := try(limit)
	for err != nil && limit < longest {
		t.Logf("with a limit of %v: %v", limit, err)
		limit = min(4*limit, longest)
		err = try(limit)
	}
	if err != nil {
		t.Error(err)
	}
}

func TestOutcomes(t *testing.T) {
	t.Parallel()
	const short, long = 50 * time.Millisecond, unreached
	for _, c := range []struct {
		solver  string
		limit   time.Duration
		status  problems.Status
		message string
	}{
		{"frozen", short, "timeout", "does not answer"},
		{"plain", long, "feasible", ""},
		{"chatty", long, "feasible", ""},
		{"garbage", long, "feasible", ""},
		{"refuses", long, "skipped", "too wide"},
		{"fails", long, "error", "no luck"},
		{"panic", long, "error", "panic: boom; stderr ends:\nlast words"},
		{"exit", long, "error", "xlast words"},
		{"stack", long, "error", "fatal error: stack overflow"},
		{"suicide", long, "error", "signal: killed"},
		{"no status", long, "error", `the status ""`},
		{"liar", long, "invalid", "claims objective 5"},
		{"half", long, "invalid", `leaves out job "b"`},
		{"cheat", long, "invalid", "changed its instance"},
		{"anytime", short, "feasible", ""},
		{"late proof", short, "feasible", ""},
		{"late none", short, "timeout", ""},
		{"hang", short, "timeout", "killed"},
		{"hog", long, "memout", "memory limit"},
		{"child", long, "memout", "memory limit"},
		{"huge", long, "memout", ""},

		{printAnswer, long, "feasible", ""},
		{"sleep 60 & " + printAnswer, long, "feasible", ""},
		{printAnswer + "; echo last words >&2; exit 3", long, "error", "ok_exit: 3); stderr ends:\nlast words"},
		{"echo no licence; exit 3", long, "error", "exit status 3; its output ends:\nno licence"},
		{"kill -SEGV $$", long, "error", "segmentation fault"},
		{"echo garbage", long, "error", "the solver's output"},
		{"true", long, "error", "the solver's output"},
		{"yes", long, "error", "printed more than"},
		{`echo '{"objective":1,"schedule":[{"job":"a"},{"job":"b"}]}'`, long, "invalid", "objective"},
		{`echo '{"status":"infeasible"}'`, long, "invalid", "has a feasible schedule"},
		{"sleep 60", short, "timeout", "past the time limit"},
		{"trap '' TERM; sleep 60", short, "timeout", "killed"},
		{hog(100, 0) + "; " + printAnswer, long, "memout", "memory limit"},
		{"echo '  what():  std::bad_alloc' >&2; echo std::bad_alloc >&2; kill -ABRT $$", long, "memout", "refused"},
		{"echo MemoryError; exit 1", long, "memout", "refused"},
		{"echo out of memory >&2; " + printAnswer, long, "feasible", ""},
		{"yes log >&2", short, "timeout", "past the time limit"},
	} {
		t.Run(c.solver, func(t *testing.T) {
			t.Parallel()
			w := newWorker(t)
			var cutBy problems.Limit
			if c.limit == short || c.status == "memout" {
				cutBy = limitOf(c.status)
			}
			patiently(t, c.limit, func(limit time.Duration) error {
				out := mustRun(t, w, newJob(c.solver, limit))
				said := strings.Contains(out.Message, c.message) && len(out.Message) <= 2*tailBytes
				if out.Status != c.status || out.CutOff != (cutBy != "") || out.CutBy != cutBy || !said {
					return fmt.Errorf("got %+v, want %s, cut by %q, with %q", out, c.status, cutBy, c.message)
				}
				if c.status.HasSchedule() && out.Objective != 6 {
					t.Errorf("objective %d, want 6", out.Objective)
				}
				return nil
			})
			if next := mustRun(t, w, newJob("plain", long)); next.Status != "feasible" || next.Guarantee.Factor != 7 {
				t.Errorf("the next run gave %+v", next)
			}
		})
	}
}

func TestExternalSolverAnswersTheWarning(t *testing.T) {
	t.Parallel()
	patiently(t, 500*time.Millisecond, func(limit time.Duration) error {
		out := mustRun(t, newWorker(t), newJob("best() { "+printAnswer+"; exit 1; }; trap best TERM; sleep 60 & wait", limit))
		if out.Status != "feasible" || !out.CutOff || out.Objective != 6 {
			return fmt.Errorf("got %+v", out)
		}
		return nil
	})
}

func TestPlaceholders(t *testing.T) {
	job := newJob(`echo "$0 $1 $2 $3" >&2; cat "$4" >&2; pwd >&2; exit 1`, 90500*time.Millisecond)
	job.Solver.Command = append(job.Solver.Command, "--eps={eps}", "{time_limit}", "{seed}", "$HOME;", "{instance}")
	job.Solver.Eps, job.Seed, job.Dir = 1e-7, 42, t.TempDir()
	out := mustRun(t, newWorker(t), job)
	for _, want := range []string{"--eps=0.0000001 90.5 42 $HOME;", `"biased-tardiness"`, job.Dir} {
		if !strings.Contains(out.Message, want) {
			t.Errorf("%q lacks %q", out.Message, want)
		}
	}
}

func TestPeakIsTheSolvesOwn(t *testing.T) {
	t.Parallel()
	w := newWorker(t)
	for _, c := range []struct {
		solver   string
		from, to int64
	}{
		{"40MiB", 38 * mib, 46 * mib},
		{"100KiB", 100 << 10, 200 << 10},
		{"40MiB", 38 * mib, 46 * mib},
		{printAnswer, 0, 8 * mib},
		{hog(40, 0) + "; " + printAnswer, 40 * mib, 50 * mib},
		{printAnswer, 0, 8 * mib},
	} {
		if out := mustRun(t, w, newJob(c.solver, unreached)); out.PeakBytes < c.from || out.PeakBytes > c.to || out.CPUSeconds <= 0 {
			t.Errorf("%s: peak %d, want %d to %d, and CPU time %v", c.solver, out.PeakBytes, c.from, c.to, out.CPUSeconds)
		}
	}
	// The system keeps only the largest child's peak, so a smaller one must last until a poll.
	patiently(t, 200*time.Millisecond, func(hold time.Duration) error {
		out := mustRun(t, w, newJob(hog(20, hold)+"; "+printAnswer, unreached))
		if out.PeakBytes > 30*mib {
			t.Errorf("peak %d, want at most 30 MiB", out.PeakBytes)
		}
		if out.PeakBytes < 20*mib {
			return fmt.Errorf("peak %d, want at least 20 MiB", out.PeakBytes)
		}
		return nil
	})
}

func TestQuickSolvesAreRepeated(t *testing.T) {
	t.Parallel()
	w := newWorker(t)
	job := newJob("sleep", unreached)
	if out := mustRun(t, w, job); out.Iterations != 1 {
		t.Errorf("%d iterations without min_time", out.Iterations)
	}
	patiently(t, 300*time.Millisecond, func(minTime time.Duration) error {
		job.Solver.Limits.MinTime = minTime
		out := mustRun(t, w, job)
		filled := out.Seconds*float64(out.Iterations) >= 0.999*minTime.Seconds()
		if out.Iterations < 2 || out.Seconds < 0.001 || !filled || out.CPUSeconds >= out.Seconds {
			return fmt.Errorf("got %+v", out.Usage)
		}
		return nil
	})
}

func TestNothingIsLeftBehind(t *testing.T) {
	t.Parallel()
	// The second sleep leaves the process group and loses its parent.
	const spawn = `sleep 60 & echo $! >>pids; (setsid sh -c 'echo $$ >>pids; touch away; exec sleep 60' &); until [ -e away ]; do sleep 0.01; done; echo $TMPDIR >scratch; `
	for name, end := range map[string]string{
		"answer":        printAnswer,
		"killed worker": `[ -e killed ] && { ` + printAnswer + `; exit; }; touch killed; kill -9 $PPID; sleep 60`,
		"interrupt":     "touch interrupt; sleep 60",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w, job := newWorker(t), newJob("rm -f away; "+spawn+end, unreached)
			job.Dir = t.TempDir()
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			go func() {
				for ; ctx.Err() == nil; time.Sleep(10 * time.Millisecond) {
					if _, err := os.Stat(filepath.Join(job.Dir, "interrupt")); err == nil {
						cancel()
					}
				}
			}()
			out, err := w.Run(ctx, job)
			if name == "interrupt" && !errors.Is(err, context.Canceled) || name != "interrupt" && out.Status != "feasible" {
				t.Errorf("got %+v, %v", out, err)
			}
			pids, _ := os.ReadFile(filepath.Join(job.Dir, "pids"))
			if len(strings.Fields(string(pids))) < 2 {
				t.Fatalf("pids: %q", pids)
			}
			for field := range strings.FieldsSeq(string(pids)) {
				if pid, _ := strconv.Atoi(field); syscall.Kill(pid, 0) == nil {
					t.Errorf("process %d lives on", pid)
				}
			}
			w.Close()
			scratch, _ := os.ReadFile(filepath.Join(job.Dir, "scratch"))
			if _, err := os.Stat(strings.TrimSpace(string(scratch))); err == nil || !strings.Contains(string(scratch), "schedbench-") {
				t.Errorf("%s is still there", scratch)
			}
		})
	}
}
