package milp

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// twoJobs has room for one job on time, so its optimum is 4.
var twoJobs = &problems.FamilyTardy{
	Families: []problems.Family{{Setup: 1, Due: 5}},
	Jobs:     []problems.FamilyTardyJob{{Time: 3, Weight: 4}, {Time: 2, Weight: 7}},
}

// How CBC 2.10.8 and the development branch answer greet.
const (
	releaseGreeting = `Welcome to the CBC MILP Solver \nVersion: 2.10.8 \nBuild Date: May  9 2022 \n\nString of easy is illegal for integer parameter strategy value remains 1`
	develGreeting   = `CBC devel (git:c692616) — COIN-OR Branch and Cut\n  args: -strategy easy -quit`
)

func fakeCBC(t *testing.T, script string) (started string) {
	return fakeCBCOf(t, releaseGreeting, script)
}

// fakeCBCOf puts a shell script on PATH as cbc. Afterwards it checks that neither
// the process nor a temporary file is left.
func fakeCBCOf(t *testing.T, greeting, script string) (started string) {
	script = `[ "$3" = -quit ] && { printf '` + greeting + `\n'; exit; }` + "\n" + script
	bin, tmp := t.TempDir(), t.TempDir()
	pidFile := filepath.Join(bin, "pid")
	t.Setenv("PIDFILE", pidFile)
	script = "#!/bin/sh\nready() { echo $$ > \"$PIDFILE.new\"; mv \"$PIDFILE.new\" \"$PIDFILE\"; }\n" + script
	if err := os.WriteFile(filepath.Join(bin, "cbc"), []byte(script), 0o755); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", bin+":"+os.Getenv("PATH"))
	t.Setenv("TMPDIR", tmp)
	t.Cleanup(func() {
		if left, _ := os.ReadDir(tmp); len(left) > 0 {
			t.Errorf("%v is left", left)
		}
		text, _ := os.ReadFile(pidFile)
		if pid, err := strconv.Atoi(strings.TrimSpace(string(text))); err == nil && syscall.Kill(pid, 0) == nil {
			t.Errorf("process %d still runs", pid)
		}
	})
	return pidFile
}

func says(log, solution string) string {
	return fmt.Sprintf("printf 'Result\\n%s\\n'; printf '%s\\n' > %s", log, solution, solutionFile)
}

const (
	bestValues = `\n 1 setup_1 1 0\n** 3 ontime_2 0.99999999 -7`
	poorValues = `\n 1 setup_1 1 0\n 2 ontime_1 1 -4`
	poorLog    = `Objective value: 7.00000000\nLower bound:   2.500\nEnumerated nodes:  12`
	poorAnswer = "Stopped on time - objective value 7.00000000" + poorValues
)

func describe(sol problems.Solution, err error) string {
	if err != nil {
		return fmt.Sprintf("bound %d: %v", sol.LowerBound, err)
	}
	return fmt.Sprintf("%s %d, bound %d, cut off %v, nodes %d", sol.Status, sol.Objective, sol.LowerBound, sol.CutOff, sol.Figures["nodes"])
}

func TestAnswers(t *testing.T) {
	for _, c := range []struct{ script, want string }{
		{says("", "Optimal - objective value 4.00000000"+bestValues), "optimal 4, bound 4, cut off false"},
		{says(poorLog, poorAnswer), "feasible 7, bound 3, cut off true, nodes 12"},
		{says(`Objective value: 4\nLower bound: 3.2`, "Stopped on time - objective value 4"+bestValues), "optimal 4, bound 4, cut off false"},
		{says(`Objective value: 4\nLower bound: 3.001`, "Stopped on time - objective value 4"+bestValues), "feasible 4, bound 3"},
		{says(`Objective value: 7\nLower bound: -1e50`, poorAnswer), "feasible 7, bound 0"},
		{says("Lower bound: 1.5", "Stopped on time (no integer solution - continuous used) - objective value 1.5"+poorValues), "bound 2: context"},
		{says("", "Stopped on iterations - objective value 7"+poorValues), "bound 0: context"},
		{says(`Objective value: 7\nLower bound: 3`, "Optimal (within gap tolerance) - objective value 7"+poorValues), "feasible 7, bound 3"},

		{says("", "Infeasible - objective value 0"), "but it has a schedule"},
		{says("", "Optimal - objective value 4"+poorValues), "claims objective 4 and lower bound 4, but its schedule costs 7"},
		{says("", "Optimal - objective value 7"+bestValues), "but its schedule costs 4"},
		{says("", `Optimal - objective value 4\n 3 ontime_2 0.6 0`), "ontime_2 = 0.6, which is no integer"},
		{says("", `Optimal - objective value 4\n 3 ontime_2 nan 0`), "no integer"},
		{says("", `Optimal - objective value 4\n 3 ontime_2`), "unreadable line"},
		{says("", "Optimal"), "no objective value"},
		{says("", "Unbounded - objective value 0"), `CBC ended with "Unbounded`},
		{says("", "Stopped on difficulties - objective value 0"), "difficulties"},
		{"seq 100000; echo assertion failed >&2; exit 134", "100000\nassertion failed"},
		{"echo cannot read the model", "wrote no solution"},
	} {
		t.Run(c.want, func(t *testing.T) {
			fakeCBC(t, c.script)
			if got := describe(compact(twoJobs).Solve(t.Context(), twoJobs, core.Options{})); !strings.Contains(got, c.want) {
				t.Errorf("got %q", got)
			}
		})
	}
}

func TestInterrupts(t *testing.T) {
	onInterrupt := func(answer string) string {
		return "finish() { " + answer + "; exit 0; }; trap finish INT; ready; while :; do sleep 0.02; done"
	}
	for _, c := range []struct {
		name, script, want string
		grace              time.Duration
	}{
		{"keeps the incumbent", onInterrupt(says(poorLog, poorAnswer)), "feasible 7, bound 3, cut off true", time.Minute},
		{"doubts a late proof", onInterrupt(says("", "Optimal - objective value 7"+poorValues)), "feasible 7, bound 0, cut off true", time.Minute},
		{"doubts late infeasibility", onInterrupt(says("", "Infeasible - objective value 0")), "context canceled", time.Minute},
		{"kills a deaf process", "trap '' INT; ready; exec sleep 600", "context canceled", time.Millisecond},
	} {
		t.Run(c.name, func(t *testing.T) {
			started := fakeCBC(t, c.script)
			// The greeting is kept, so the short grace is for the solve alone.
			if _, err := Version(); err != nil {
				t.Fatal(err)
			}
			defer func(usual time.Duration) { grace = usual }(grace)
			grace = c.grace
			ctx, cancel := context.WithCancel(t.Context())
			go func() {
				defer cancel()
				for _, err := os.Stat(started); err != nil && ctx.Err() == nil; _, err = os.Stat(started) {
					time.Sleep(5 * time.Millisecond)
				}
			}()
			if got := describe(compact(twoJobs).Solve(ctx, twoJobs, core.Options{})); !strings.Contains(got, c.want) {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func TestLimitsReachCBC(t *testing.T) {
	fakeCBC(t, `echo "$@"`)
	ctx, cancel := context.WithTimeout(t.Context(), 100_000*time.Second)
	defer cancel()
	_, err := compact(twoJobs).Solve(ctx, twoJobs, core.Options{})
	if got := fmt.Sprint(err); !strings.Contains(got, "-timeMode elapsed -preprocess off -strategy 0 ") || !strings.Contains(got, " -seconds 99") {
		t.Error(got)
	}
	fakeCBC(t, "ready; exec sleep 600")
	if _, err := compact(twoJobs).Solve(t.Context(), twoJobs, core.Options{Memory: 16 << 10}); !errors.Is(err, core.ErrMemory) {
		t.Errorf("past the memory limit: %v", err)
	}
}

func TestMissingCBCSaysHowToGetIt(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	_, err := compact(twoJobs).Solve(t.Context(), twoJobs, core.Options{})
	if Ready() == nil || !strings.Contains(fmt.Sprint(err), "apt install coinor-cbc") {
		t.Error(err)
	}
}
