package lateitems

// improvePortably lowers each cell to its source plus add, and notes the winner
// of those that fall.
func improvePortably(cells []int64, winners []uint64, from []int64, add int64, winner uint64) {
	cells, winners = cells[:len(from)], winners[:len(from)]
	for i, value := range from {
		value += add
		if value < cells[i] {
			cells[i] = value
			winners[i] = winner
		}
	}
}
