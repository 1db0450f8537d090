package milp

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/schedbench/schedbench/internal/proc"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

const (
	modelFile    = "model.lp"
	solutionFile = "solution.txt"
	memoryPoll   = 10 * time.Millisecond
)

// grace is CBC's time to write its solution once interrupted. The runner waits
// a second past a limit.
var grace = 700 * time.Millisecond

// runCBC solves m in a temporary folder, within ctx and memory bytes.
func runCBC(ctx context.Context, m *model, memory int64) (answer, error) {
	program, err := findCBC()
	if err != nil {
		return answer{}, err
	}
	args, err := settings(ctx, program)
	if err != nil {
		return answer{}, err
	}
	dir, err := os.MkdirTemp("", "schedbench-cbc-")
	if err != nil {
		return answer{}, err
	}
	defer func() { _ = os.RemoveAll(dir) }() // A leftover must not cost the answer.
	file, err := os.Create(filepath.Join(dir, modelFile))
	if err != nil {
		return answer{}, err
	}
	if err := errors.Join(m.write(ctx, file), file.Close()); err != nil {
		return answer{}, err
	}

	args = append([]string{modelFile}, args...)
	var stopAt time.Time
	if deadline, ok := ctx.Deadline(); ok {
		// CBC looks at the clock only between steps, and then has a solution to write.
		left := time.Until(deadline)
		left -= min(left/10, time.Second)
		left = max(left, time.Millisecond).Truncate(time.Millisecond)
		args = append(args, "-seconds", strconv.FormatFloat(left.Seconds(), 'f', 3, 64))
		stopAt = time.Now().Add(left)
	}
	var log excerpt
	running, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	cmd := exec.CommandContext(running, program, append(args, "-solve", "-solution", solutionFile)...)
	cmd.Dir = dir
	cmd.Stdout = &log
	cmd.Stderr = &log
	memory = cmp.Or(max(memory, 0), core.DefaultMemory)
	runErr := supervise(cmd, memory, stop)
	if line := complaint.Find(log); line != nil {
		return answer{}, fmt.Errorf("CBC did not accept an option, so its answer cannot be trusted: it says %.200q to `cbc %s`",
			strings.TrimSpace(string(line)), strings.Join(cmd.Args[1:], " "))
	}

	var limit error
	switch {
	case errors.Is(context.Cause(running), core.ErrMemory):
		limit = core.ErrMemory
	case ctx.Err() != nil:
		limit = ctx.Err()
	case !stopAt.IsZero() && !time.Now().Before(stopAt):
		limit = context.DeadlineExceeded
	}
	solution, err := os.ReadFile(filepath.Join(dir, solutionFile))
	if err != nil || !cmd.ProcessState.Success() {
		if limit != nil {
			return answer{}, limit
		}
		if isRefutedByBounds(ctx, program, dir, args, memory) {
			return answer{outcome: infeasible}, nil
		}
		return answer{}, fmt.Errorf("CBC wrote no solution (%w); its output ends:\n%s", cmp.Or(runErr, err), log.end(500))
	}
	a, err := parseAnswer(string(solution), string(log))
	a.limit = limit
	if limit == nil && a.outcome < optimal {
		// Ctrl-C at a terminal reaches CBC as well, and may reach it first.
		a.limit = context.Canceled
	}
	return a, err
}

// isRefutedByBounds reports whether CBC finds the model infeasible as it tightens the
// bounds of variables. Without preprocessing it then crashes on writing a solution, which
// loses its log (coin-or/Cbc issue 463), so this run asks for none and does not branch.
func isRefutedByBounds(ctx context.Context, program, dir string, args []string, memory int64) bool {
	var log excerpt
	running, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	cmd := exec.CommandContext(running, program, append(args, "-maxNodes", "0", "-solve")...)
	cmd.Dir = dir
	cmd.Stdout = &log
	err := supervise(cmd, memory, stop)
	return err == nil && bytes.Contains(log, []byte("\nProblem is infeasible - tightenPrimalBounds!"))
}

// supervise runs cmd. When its context ends, or at 80% of the memory, it gets an
// interrupt, at which CBC stops and writes its best solution. It is killed
// after the grace, or at all of the memory.
func supervise(cmd *exec.Cmd, memory int64, stop context.CancelCauseFunc) error {
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
	cmd.WaitDelay = grace
	proc.DieWithParent(cmd)
	// The kernel takes the starting thread for the parent.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if err := cmd.Start(); err != nil {
		return err
	}
	done := make(chan error, 1)
	go func() { done <- cmd.Wait() }()
	poll := time.NewTicker(memoryPoll)
	defer poll.Stop()
	for {
		select {
		case err := <-done:
			return err
		case <-poll.C:
			size := residentSize(cmd.Process.Pid)
			if size > memory/5*4 {
				stop(core.ErrMemory)
			}
			if size > memory {
				_ = cmd.Process.Kill() // It may have just ended.
			}
		}
	}
}

// residentSize is 0 on systems without Linux's /proc.
func residentSize(pid int) int64 {
	var total, resident int64
	statm, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/statm")
	_, _ = fmt.Sscan(string(statm), &total, &resident)
	return resident * int64(os.Getpagesize())
}

// excerpt keeps both ends of a log that may grow for hours: the options and the result.
type excerpt []byte

func (e *excerpt) Write(p []byte) (int, error) {
	const keep = 1 << 14
	*e = append(*e, p...)
	if len(*e) > 3*keep {
		*e = append((*e)[:keep], (*e)[len(*e)-keep:]...)
	}
	return len(p), nil
}

func (e excerpt) end(bytes int) string { return strings.TrimSpace(string(e[max(len(e)-bytes, 0):])) }
