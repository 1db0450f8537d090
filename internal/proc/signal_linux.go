package proc

import (
	"bytes"
	"os"
	"slices"
	"strconv"
	"syscall"
)

// Terminate asks a child and its descendants to stop. It spares a wrapper that
// would die of the signal while a process below it is still answering.
func Terminate(*os.Process) {
	children := childLister()
	var stop func(pid int) (catching bool)
	var doomed []int
	stop = func(pid int) bool {
		own, below := catches(pid, syscall.SIGTERM), false
		at := len(doomed)
		for _, child := range children(pid) {
			below = stop(child) || below
		}
		if own || !below {
			// Parents first, or a shell would go on to its next command.
			doomed = slices.Insert(doomed, at, pid)
		}
		return own || below
	}
	for _, child := range children(os.Getpid()) {
		stop(child)
	}
	for _, pid := range doomed {
		_ = syscall.Kill(pid, syscall.SIGTERM)
	}
}

// AwaitsSignal reports whether a descendant has its own handler for SIGTERM. The
// runtimes of Go, Java and Node catch it only to die of it; they give themselves
// away by catching SIGSEGV too.
func AwaitsSignal() bool {
	return slices.ContainsFunc(descendants(), func(pid int) bool { return catches(pid, syscall.SIGTERM) && !catches(pid, syscall.SIGSEGV) })
}

func catches(pid int, signal syscall.Signal) bool {
	_, rest, _ := bytes.Cut(readProc(pid, "status"), []byte("\nSigCgt:\t"))
	digits, _, _ := bytes.Cut(rest, []byte("\n"))
	mask, _ := strconv.ParseUint(string(digits[max(len(digits)-16, 0):]), 16, 64)
	return mask>>(signal-1)&1 == 1
}

// Kill ends a child and its descendants, and leaves them to be collected.
func Kill(child *os.Process) {
	others := descendants()
	_ = child.Kill()
	for _, pid := range others {
		_ = syscall.Kill(pid, syscall.SIGKILL)
	}
}
