package setupcost

import "golang.org/x/sys/cpu"

// relax is relaxPortably, eight entries at a time where the processor can.
func relax(ends, undo, starts []int32, cost int32) {
	if rest := len(ends) % 8; cpu.X86.HasAVX2 {
		relaxAVX2(ends[rest:], undo[rest:len(ends)], starts[rest:len(ends)], cost)
		ends = ends[:rest]
	}
	relaxPortably(ends, undo, starts, cost)
}

// relaxAVX2 takes slices of one length, a multiple of 8.
//
//go:noescape
func relaxAVX2(ends, undo, starts []int32, cost int32)
