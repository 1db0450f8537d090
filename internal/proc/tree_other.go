//go:build !linux

package proc

import (
	"os"
	"os/exec"
	"runtime/metrics"
)

// SeesDescendants says whether Gauge and EndDescendants work here.
const SeesDescendants = false

// EndDescendants does nothing here; only Group.Close reaches them.
func EndDescendants() {}

// Gauge cannot follow the memory of other processes here.
type Gauge struct{}

// Peak is unknown here.
func (*Gauge) Peak() int64 { return 0 }

// AwaitsSignal is unknown here.
func AwaitsSignal() bool { return false }

// Kill ends a child. Only Group.Close reaches its descendants.
func Kill(child *os.Process) { _ = child.Kill() }

// ResetPeak only returns the present size: the system keeps no peak that can be reset.
func ResetPeak() Memory { return OwnMemory() }

// OwnMemory returns what the Go runtime holds at this moment.
func OwnMemory() Memory {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	held := int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
	return Memory{Now: held, Peak: held}
}

// OOMKills is unknown here.
func OOMKills() int64 { return 0 }

// DieWithParent does nothing here.
func DieWithParent(*exec.Cmd) {}
