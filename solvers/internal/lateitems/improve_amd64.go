package lateitems

import "golang.org/x/sys/cpu"

// improve is improvePortably, four cells at a time where the processor can.
func improve(cells []int64, winners []uint64, from []int64, add int64, winner uint64) {
	if cpu.X86.HasAVX2 {
		rest := len(from) % 4
		improveAVX2(cells[rest:len(from)], winners[rest:len(from)], from[rest:], add, winner)
		from = from[:rest]
	}
	improvePortably(cells, winners, from, add, winner)
}

// improveAVX2 takes slices of one length, a multiple of 4.
//
//go:noescape
func improveAVX2(cells []int64, winners []uint64, from []int64, add int64, winner uint64)
