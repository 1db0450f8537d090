package worker

import (
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers"
)

// staller is an anytime solver that outlasts its grace.
type staller func(context.Context, solvers.Options) problems.Solution

func (s staller) Solve(ctx context.Context, _ problems.Instance, opts solvers.Options) (problems.Solution, error) {
	return s(ctx, opts), nil
}

func (staller) Promise(problems.Instance, float64) (problems.Guarantee, bool) {
	return problems.Guarantee{}, false
}

var better = problems.Solution{Status: problems.StatusOptimal, Schedule: problems.Schedule{{Job: 1}, {Job: 0}}, Objective: 5}

func hand(opts solvers.Options, sol problems.Solution, bound int64) {
	opts.Incumbent(sol.Objective, func() problems.Schedule { return sol.Schedule })
	opts.Progress(sol.Objective, bound)
}

// stall stops this process for the rest of the limit, the grace and a little more.
func stall(ctx context.Context) {
	deadline, _ := ctx.Deadline()
	left := max(time.Until(deadline), 0)
	script := fmt.Sprintf("kill -STOP $PPID; sleep %f; kill -CONT $PPID", (left + Grace(left)*3/2).Seconds())
	_ = exec.Command("sh", "-c", script).Run()
}

var stallers = map[string]staller{
	"wakes up": func(ctx context.Context, opts solvers.Options) problems.Solution {
		hand(opts, answer, 2)
		stall(ctx)
		return answer
	},
	"hands out nothing": func(ctx context.Context, _ solvers.Options) problems.Solution {
		stall(ctx)
		return answer
	},
	"improves too late": func(ctx context.Context, opts solvers.Options) problems.Solution {
		hand(opts, answer, 2)
		stall(ctx)
		hand(opts, better, 5)
		return better
	},
	"starts too late": func(ctx context.Context, opts solvers.Options) problems.Solution {
		stall(ctx)
		hand(opts, better, 5)
		return better
	},
	"never returns": func(_ context.Context, opts solvers.Options) problems.Solution {
		hand(opts, answer, 2)
		hand(opts, better, 3)
		time.Sleep(time.Hour)
		return better
	},
	"never wakes up": func(ctx context.Context, opts solvers.Options) problems.Solution {
		hand(opts, answer, 2)
		<-ctx.Done()
		_ = syscall.Kill(os.Getpid(), syscall.SIGSTOP)
		time.Sleep(time.Hour)
		return answer
	},
	"hands out a lie": func(_ context.Context, opts solvers.Options) problems.Solution {
		hand(opts, problems.Solution{Schedule: answer.Schedule, Objective: 5}, 0)
		time.Sleep(time.Hour)
		return answer
	},
	"hands out a half": func(_ context.Context, opts solvers.Options) problems.Solution {
		hand(opts, problems.Solution{Schedule: answer.Schedule[:1], Objective: 6}, 0)
		time.Sleep(time.Hour)
		return answer
	},
}

func TestAStalledSolverKeepsItsBest(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ want, message string }{
		"wakes up":          {"feasible 6 cut", "overran"},
		"hands out nothing": {"feasible 6 cut", "overran"},
		"improves too late": {"feasible 6 >=2 cut", "overran"},
		"starts too late":   {"timeout cut", "no schedule within the time limit"},
		"never returns":     {"feasible 5 >=3 cut", "overran"},
		"never wakes up":    {"feasible 6 >=2 cut", "overran"},
		"hands out a lie":   {"invalid", "at most 5, but it costs 6"},
		"hands out a half":  {"invalid", `leaves out job "b"`},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			patiently(t, 200*time.Millisecond, func(limit time.Duration) error {
				job := newJob(name, limit)
				job.KeepBelow = math.MaxInt64
				out := mustRun(t, newWorker(t), job)
				if summary(out) != c.want || !strings.Contains(out.Message, c.message) || !out.Overrun || out.Status.HasSchedule() != (out.Schedule != nil) {
					return fmt.Errorf("got %s, want %s: %+v", summary(out), c.want, out)
				}
				if steps := len(out.Progress); steps > 0 && out.Progress[steps-1].Seconds > limit.Seconds() {
					return fmt.Errorf("progress after the limit: %v", out.Progress)
				}
				return nil
			})
		})
	}
}
