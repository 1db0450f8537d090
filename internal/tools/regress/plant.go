package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/schedbench/schedbench/internal/textfile"
)

const (
	solveMethod = "func (s Solver) Solve("
	// victimVariable names the slowed solver as PROBLEM/NAME.
	victimVariable = "PLANTED_SLOWDOWN"
	// workVictimVariable names the solver that does more work.
	workVictimVariable = "PLANTED_WORK"
)

// plantedSource wraps Solve so that one solver works for a quarter longer, or spends 2% more steps.
const plantedSource = `package solvers

import (
	"context"
	"os"
	"time"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

var (
	victim    = os.Getenv("` + victimVariable + `")
	workVictim = os.Getenv("` + workVictimVariable + `")
	epoch     = time.Now()
	clockCost = time.Hour
)

func init() {
	for range 20 {
		began := time.Since(epoch)
		for range 19 {
			_ = time.Since(epoch)
		}
		clockCost = min(clockCost, (time.Since(epoch)-began)/20)
	}
}

func (s Solver) Solve(ctx context.Context, in problems.Instance, opts Options) (problems.Solution, error) {
	if workVictim == string(s.Problem)+"/"+s.Name {
		s.run = withMoreWork(s.run)
	}
	if victim != string(s.Problem)+"/"+s.Name {
		return s.solveAtFullSpeed(ctx, in, opts)
	}
	began := time.Since(epoch)
	sol, err := s.solveAtFullSpeed(ctx, in, opts)
	// Reading the clock is part of the quarter: a solve may take microseconds.
	for until := began + (time.Since(epoch)-began)*5/4 - 3*clockCost; time.Since(epoch) < until; {
	}
	return sol, err
}

func withMoreWork(run algorithm) algorithm {
	return func(ctx context.Context, in problems.Instance, opts core.Options) (problems.Solution, error) {
		sol, err := run(ctx, in, opts)
		meter := core.NewMeter(ctx, opts)
		meter.Charge((int(meter.Spent()) + stepsPerSolve + stepsPerJob*in.Len()) / 50)
		return sol, err
	}
}
`

// plantSlowdown writes an overlay for go build into dir, and returns its path.
// The checkout under root is not changed.
func plantSlowdown(root, dir string) (string, error) {
	original := filepath.Join(root, "solvers", "solver.go")
	source, err := os.ReadFile(original)
	if err != nil {
		return "", err
	}
	if bytes.Count(source, []byte(solveMethod)) != 1 {
		return "", fmt.Errorf("%s no longer has %q to plant a slowdown in", original, solveMethod)
	}
	// Not named .go, or go build ./... would take them for a package.
	renamed, wrapper, overlay := filepath.Join(dir, "solver.txt"), filepath.Join(dir, "planted.txt"), filepath.Join(dir, "overlay.json")
	index, err := json.Marshal(map[string]map[string]string{"Replace": {original: renamed, filepath.Join(root, "solvers", "planted.go"): wrapper}})
	if err != nil {
		return "", err
	}
	for path, content := range map[string][]byte{
		renamed: bytes.Replace(source, []byte(solveMethod), []byte("func (s Solver) solveAtFullSpeed("), 1),
		wrapper: []byte(plantedSource),
		overlay: index,
	} {
		if err := textfile.SaveBytes(path, content); err != nil {
			return "", err
		}
	}
	return overlay, nil
}

// buildPlanted builds the checkout with the slowdown. The controls run it too, with
// no victim, since the wrapper's stack frame alone can change a solver's speed.
func buildPlanted(ctx context.Context) (string, error) {
	overlay, err := plantSlowdown(".", *out)
	if err != nil {
		return "", err
	}
	program := executable(*out, "schedbench-planted")
	_, err = output(exec.CommandContext(ctx, goTool(), "build", "-overlay", overlay, "-o", program, "./cmd/schedbench"))
	return program, err
}
