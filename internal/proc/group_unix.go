//go:build unix

package proc

import (
	"os"
	"os/exec"
	"runtime"
	"slices"
	"sync"
	"syscall"
	"time"
)

// lifelineFD is where a group's leader finds a pipe that nobody writes to. It
// ends when the starter does, however that happens.
const lifelineFD = 3

// Group is a process with everything that it starts.
type Group struct {
	leader   *exec.Cmd
	lifeline *os.File
}

// own holds the children that are not orphans of a group: the leaders, and those
// from before the first group, such as a shell's process substitution.
var own struct {
	sync.Mutex
	children map[int]bool
}

// StartGroup starts cmd in a process group of its own, which Ctrl-C does not
// reach. The program must call Lead. While groups are in use, this process must
// start no other children.
func StartGroup(cmd *exec.Cmd) (*Group, error) {
	theirs, ours, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer func() { _ = theirs.Close() }()
	cmd.ExtraFiles = []*os.File{theirs}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	own.Lock()
	defer own.Unlock()
	if own.children == nil {
		adoptOrphans()
		own.children = map[int]bool{}
		for _, pid := range ownChildren() {
			own.children[pid] = true
		}
	}
	if err := cmd.Start(); err != nil {
		_ = ours.Close()
		return nil, err
	}
	own.children[cmd.Process.Pid] = true
	return &Group{cmd, ours}, nil
}

// Close kills the group and waits for its leader.
func (g *Group) Close() {
	leader := g.leader.Process.Pid
	_ = syscall.Kill(-leader, syscall.SIGKILL)
	_ = g.lifeline.Close()
	_ = g.leader.Wait() // the caller reads the state

	// What had left the process group has now fallen to this process.
	own.Lock()
	defer own.Unlock()
	delete(own.children, leader)
	for found := true; found; {
		found = false
		for _, pid := range ownChildren() {
			if !own.children[pid] && syscall.Kill(pid, syscall.SIGKILL) == nil {
				_, _ = syscall.Wait4(pid, nil, 0, nil)
				found = true
			}
		}
	}
}

// Lead calls orphaned when the process that started this group has ended.
func Lead(orphaned func()) {
	adoptOrphans()
	rename("sched-worker")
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
