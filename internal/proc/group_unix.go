//go:build unix

package proc

import (
	"os"
	"os/exec"
	"runtime"
	"slices"
	"syscall"
	"time"
)

// lifelineFD is where a group's leader finds a pipe that nobody writes to. It
// ends when the starter does, however that happens.
const lifelineFD = 3

// Group is a process with everything that it starts.
type Group struct {
	leader   int
	lifeline *os.File
}

// StartGroup starts cmd in a process group of its own, which Ctrl-C does not
// reach. The program must call Lead.
func StartGroup(cmd *exec.Cmd) (*Group, error) {
	theirs, ours, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer func() { _ = theirs.Close() }()
	cmd.ExtraFiles = []*os.File{theirs}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if err := cmd.Start(); err != nil {
		_ = ours.Close()
		return nil, err
	}
	return &Group{cmd.Process.Pid, ours}, nil
}

// Kill ends the group. Call it before waiting for the leader, while no other
// process can have its id.
func (g *Group) Kill() {
	signalDescendants(g.leader, syscall.SIGKILL)
	_ = syscall.Kill(-g.leader, syscall.SIGKILL)
	_ = g.lifeline.Close()
}

// Lead calls orphaned when the process that started this group has ended.
func Lead(orphaned func()) {
	adoptOrphans()
	syscall.CloseOnExec(lifelineFD)
	// A blocked thread would cost the solver a hand-over; the poller costs nothing.
	_ = syscall.SetNonblock(lifelineFD, true)
	go func() {
		_, _ = os.NewFile(lifelineFD, "lifeline").Read(make([]byte, 1))
		orphaned()
	}()
}

// KillOwnGroup ends this process and the group that it leads.
func KillOwnGroup() {
	_ = syscall.Kill(-os.Getpid(), syscall.SIGKILL)
	os.Exit(1)
}

// Terminate asks a child and its descendants to stop.
func Terminate(child *os.Process) {
	others := descendants(os.Getpid())
	_ = child.Signal(syscall.SIGTERM)
	for _, pid := range others {
		if pid != child.Pid {
			_ = syscall.Kill(pid, syscall.SIGTERM)
		}
	}
}

func signalDescendants(root int, signal syscall.Signal) {
	for _, pid := range descendants(root) {
		_ = syscall.Kill(pid, signal)
	}
}

// KilledFromOutside reports whether a signal ended the process that a person or
// the system sends, as opposed to one that a fault raises.
func KilledFromOutside(state *os.ProcessState) bool {
	status, ok := state.Sys().(syscall.WaitStatus)
	return ok && status.Signaled() &&
		slices.Contains([]syscall.Signal{syscall.SIGKILL, syscall.SIGTERM, syscall.SIGINT, syscall.SIGHUP}, status.Signal())
}

// Used returns the usage so far.
func Used() Usage {
	var self, children syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &self)
	_ = syscall.Getrusage(syscall.RUSAGE_CHILDREN, &children)
	unit := int64(1024)
	if runtime.GOOS == "darwin" {
		unit = 1
	}
	return Usage{
		CPU:       time.Duration(self.Utime.Nano() + self.Stime.Nano()),
		ChildCPU:  time.Duration(children.Utime.Nano() + children.Stime.Nano()),
		ChildPeak: int64(children.Maxrss) * unit, //nolint:unconvert // 32 bits on some systems
	}
}
