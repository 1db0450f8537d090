package worker

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schedbench/schedbench/internal/input/config"
	"github.com/schedbench/schedbench/internal/proc"
	"github.com/schedbench/schedbench/problems"
)

const (
	chunkBytes = 32 << 10
	// queued chunks keep their times of arrival while a slow check is under way.
	queued = 512
	// lookEvery is how often a solution file is looked at.
	lookEvery = 10 * time.Millisecond
)

// chunk is what a process printed at one time.
type chunk struct {
	text   []byte
	at     time.Duration
	stderr bool
}

// process is one start of a solver or checker.
type process struct {
	args, env []string
	dir       string
	limits    config.Limits
	// stdin, unless empty, is the file for standard input.
	stdin string
	// okExit lists the exit statuses that count as 0.
	okExit []int
	// ownClock says that the program is told its time limit.
	ownClock bool
	// hear gets the output, and look, unless nil, is called now and then. Both are
	// called by the goroutine of run, and may call kill.
	hear func(chunk)
	look func()

	cmd   *exec.Cmd
	watch *watch
	// began is for comparing with the times of files.
	began          time.Time
	elapsed        func() time.Duration
	stdout, stderr tail
}

// ending is how a process ended.
type ending struct {
	Usage
	// err is that of exec.Cmd, and state is nil if the process did not start.
	err   error
	state *os.ProcessState
	// broke is the limit for which it was killed, or "".
	broke problems.Status
	late  bool
}

func (p *process) kill() { proc.Kill(p.cmd.Process) }

// run returns an error only for a fault of the harness.
func (p *process) run(s *server) (ending, error) {
	p.cmd = exec.Command(p.args[0], p.args[1:]...)
	p.cmd.Dir = p.dir
	p.cmd.Env = append(p.cmd.Environ(), p.env...)
	proc.DieWithParent(p.cmd)
	if p.stdin != "" {
		file, err := os.Open(p.stdin)
		if err != nil {
			return ending{}, fmt.Errorf("cannot start %s: %w", p.args[0], err)
		}
		defer func() { _ = file.Close() }()
		p.cmd.Stdin = file
	}
	// With pipes of its own, exec.Cmd would wait for grandchildren that hold them.
	var readers, writers [2]*os.File
	defer func() { closeAll(readers); closeAll(writers) }()
	for i := range readers {
		var err error
		if readers[i], writers[i], err = os.Pipe(); err != nil {
			return ending{}, fmt.Errorf("cannot start %s: %w", p.args[0], err)
		}
	}
	p.cmd.Stdout, p.cmd.Stderr = writers[0], writers[1]

	p.watch = s.watch(p.limits, false)
	p.began, p.elapsed = time.Now(), proc.Stopwatch()
	if err := p.cmd.Start(); err != nil {
		return ending{Usage: p.watch.stop(p.elapsed()), err: err}, nil
	}
	closeAll(writers)
	p.watch.guard(p.cmd.Process)

	chunks, silent := make(chan chunk, queued), make(chan struct{})
	var reading, all sync.WaitGroup
	var end ending
	reading.Go(func() { p.read(readers[0], false, chunks) })
	reading.Go(func() { p.read(readers[1], true, chunks) })
	all.Go(func() { reading.Wait(); close(silent) })
	all.Go(func() {
		end = p.wait(silent)
		// A process that could not be ended may hold the pipes open.
		for _, r := range readers {
			if !proc.SeesDescendants {
				time.AfterFunc(time.Second, func() { _ = r.Close() })
			}
		}
	})
	go func() { all.Wait(); close(chunks) }()

	var looks <-chan time.Time
	if p.look != nil {
		ticker := time.NewTicker(lookEvery)
		defer ticker.Stop()
		looks = ticker.C
	}
	for {
		select {
		case <-looks:
			p.look()
		case c, more := <-chunks:
			if !more {
				return end, nil
			}
			if c.stderr {
				_, _ = p.stderr.Write(c.text)
			} else {
				_, _ = p.stdout.Write(c.text)
			}
			p.hear(c)
		}
	}
}

func (p *process) read(r io.Reader, stderr bool, chunks chan<- chunk) {
	for buffer := make([]byte, chunkBytes); ; {
		n, err := r.Read(buffer)
		if n > 0 {
			chunks <- chunk{slices.Clone(buffer[:n]), p.elapsed(), stderr}
		}
		if err != nil {
			return
		}
	}
}

// wait sends SIGTERM at the limit. A program that keeps its own clock started it
// late and would die with its answer unsaid, so it has half the grace.
func (p *process) wait(silent <-chan struct{}) ending {
	var signalled atomic.Bool
	signal := func() {
		if !signalled.Swap(true) {
			proc.Terminate(p.cmd.Process)
		}
	}
	limit, grace := p.limits.Longest(), Grace(p.limits.Time)
	first := time.AfterFunc(limit-p.elapsed(), func() {
		if !p.ownClock || proc.AwaitsSignal() {
			signal()
		}
	})
	second := time.AfterFunc(limit+grace/2-p.elapsed(), signal)
	err := p.cmd.Wait()
	if slices.Contains(p.okExit, p.cmd.ProcessState.ExitCode()) {
		err = nil
	}
	first.Stop()
	second.Stop()
	if signalled.Swap(true) {
		// A wrapper may have died of the signal while its solver is handing in.
		select {
		case <-silent:
		case <-time.After(limit + grace - p.elapsed()):
		}
	}
	elapsed := p.elapsed()
	usage := p.watch.stop(elapsed)
	return ending{Usage: usage, err: err, state: p.cmd.ProcessState, broke: p.watch.broke, late: elapsed > limit}
}

func closeAll(files [2]*os.File) {
	for _, f := range files {
		_ = f.Close() // nil or closed is allowed
	}
}
