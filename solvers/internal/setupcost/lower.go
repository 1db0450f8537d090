package setupcost

// lowerPortably is the inner loop of the recursion:
//
//	ends[i] = min(ends[i], max(starts[i], rivals[i]) + cost)
//
// It goes backwards, because starts and rivals may overlap ends from below. Each
// eight ends get two bytes of marks, from which a cheapest packing can be traced:
// which of them fell, and whose rival was the higher.
func lowerPortably(ends, starts, rivals []int32, marks []uint8, cost int32) {
	starts = starts[:len(ends)]
	rivals = rivals[:len(ends)]
	i := len(ends) - 1
	for i >= 0 {
		var lowered, byRival uint8
		for bit := 7; bit >= 0 && i >= 0; bit-- {
			start := int64(starts[i])
			rival := int64(rivals[i])
			end := int64(ends[i])
			reached := max(start, rival) + int64(cost)
			ends[i] = int32(min(end, reached))
			lowered |= signBit(reached-end) << bit
			byRival |= signBit(start-rival) << bit
			i--
		}
		marks[0] = lowered
		marks[1] = byRival
		marks = marks[2:]
	}
}

// signBit is 1 for a negative number and 0 otherwise, without a branch.
func signBit(x int64) uint8 { return uint8(uint64(x) >> 63) }

// markBytes is the size of the marks of so many ends: two bytes for each eight.
func markBytes(ends int) int { return (ends + 7) >> 3 << 1 }

// marked reads the marks of the end that is so far back from the last.
func marked(marks []uint8, back int) (lowered, byRival bool) {
	at := back / 8 * 2
	bit := uint8(0x80) >> (back % 8)
	return marks[at]&bit != 0, marks[at+1]&bit != 0
}
