//go:build unix && !linux

package proc

import (
	"os"
	"syscall"
)

func adoptOrphans() {}

func rename(string) {}

func ownChildren() []int { return nil }

// Terminate asks a child to stop.
func Terminate(child *os.Process) { _ = child.Signal(syscall.SIGTERM) }
