// Package proc holds what differs between systems in starting, measuring and
// ending a process with all its descendants.
package proc

import "time"

// Usage is what this process and its finished children have used so far.
type Usage struct {
	CPU, ChildCPU time.Duration
	// ChildPeak is the largest resident size of any finished child, in bytes. On
	// Linux a child inherits the peak that its parent had when it started.
	ChildPeak int64
}

// Memory is a process's size in bytes: now, and at most since ResetPeak.
type Memory struct {
	Now, Peak int64
	// Mapped is the part of Now that is pages of files, such as the program's code.
	Mapped int64
}

// Since is the growth from an earlier size. It leaves out the pages of files, which the
// system drops and reads back as it likes.
func (m Memory) Since(start Memory) Memory {
	own := start.Now - start.Mapped
	now := m.Now - m.Mapped - own
	return Memory{Now: now, Peak: max(now, m.Peak-max(m.Mapped, start.Mapped)-own)}
}
