package lateitems

import (
	"math/bits"
	"slices"
	"sort"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

const (
	// unreached is the value of an empty cell. Adding a time or cost cannot overflow it.
	unreached = problems.MaxValue + 1
	// tile is the number of cells that stay in the cache while all splits are tried.
	tile       = 1024
	splitBytes = 24
	// Beside the vector loop, a tile takes so many steps for each split and each cell.
	splitSteps, cellSteps = 20, 6
)

// split is one way to divide a lot. It moves a cell's index by shift and adds
// to its value: time and cost for recursion (6), the reverse for DP(K, L).
type split struct {
	shift, add, early int64
}

// table is the dense recursion that the paper's two programs share. It keeps one
// row of values, and for each stage the winning splits in as few bits as they take.
// Its callers skip the splits that can never be on time, or that make no more items
// late than a cheaper one.
//
// The paper's programs fill every cell, and their times are measured as such. A dense row
// has no labels to link, so labels.Store would only add eight bytes to each cell.
type table struct {
	meter  *core.Meter
	counts *states.Counts
	// row[i] is the least value at index first+i. Its end cells are reached.
	first int64
	row   []int64
	// held is the memory of row, and spare that of the row before.
	held, spare []int64
	stages      []stage
	stageBytes  int64
}

type stage struct {
	first  int64
	splits []split
	// winners packs an index into splits for each cell, in width bits.
	winners []uint64
	width   int
}

func newTable(meter *core.Meter, counts *states.Counts) *table {
	return &table{meter: meter, counts: counts, row: []int64{0}}
}

// advance adds a lot whose count splits are given in order of rising shift. It
// drops cells past lastIndex or above maxValue, and may leave the row empty.
func (t *table) advance(count int64, splitAt func(int64) split, lastIndex, maxValue int64) error {
	if count <= 0 || len(t.row) == 0 || splitAt(0).shift > lastIndex-t.first {
		t.row = nil
		return nil
	}
	s := stage{first: t.first + splitAt(0).shift, width: max(1, bits.Len64(uint64(count-1)))}
	rowEnd := t.first + int64(len(t.row)) - 1
	last := min(lastIndex, rowEnd+splitAt(count-1).shift)
	cells := last - s.first + 1
	words := core.MulSat(cells, int64(s.width))/64 + 2
	if err := t.reserve(count, words, cells); err != nil {
		return err
	}
	s.splits = make([]split, count)
	s.winners = make([]uint64, words)
	for i := range s.splits {
		s.splits[i] = splitAt(int64(i))
	}
	if int64(cap(t.spare)) < cells {
		t.spare = make([]int64, cells+cells/4)
	}
	next := t.spare[:cells]
	var reached int64
	for start := 0; start < len(next); start += tile {
		count, err := t.fillTile(&s, next[start:min(start+tile, len(next))], start, maxValue)
		if err != nil {
			return err
		}
		reached += count
	}
	t.counts.Add(reached)
	t.stages = append(t.stages, s)
	t.spare = t.held
	t.held = next
	t.setRow(s.first, next)
	return nil
}

// reserve counts a stage's memory, and fails unless it fits beside a row of so many cells.
func (t *table) reserve(splits, words, cells int64) error {
	t.stageBytes = core.AddSat(t.stageBytes, core.MulSat(splits, splitBytes))
	t.stageBytes = core.AddSat(t.stageBytes, words*8)
	// The old row is still alive, and the new one gets room to grow.
	newRow := max(cells+cells/4, int64(cap(t.spare)))
	rowBytes := core.MulSat(int64(cap(t.held))+newRow, 8)
	return t.meter.Fits(core.AddSat(t.stageBytes, rowBytes), 1)
}

// setRow takes the cells from index first on, without the unreached ones at either end.
func (t *table) setRow(first int64, row []int64) {
	for len(row) > 0 && row[0] == unreached {
		first++
		row = row[1:]
	}
	for len(row) > 0 && row[len(row)-1] == unreached {
		row = row[:len(row)-1]
	}
	t.first = first
	t.row = row
}

// fillTile computes the stage's cells from start on, and counts those reached.
func (t *table) fillTile(s *stage, cells []int64, start int, maxValue int64) (reached int64, err error) {
	var winners [tile]uint64
	for i := range cells {
		cells[i] = unreached
	}
	// A split takes cell i from row[offset+i−shift].
	offset := s.first + int64(start) - t.first
	size := int64(len(t.row))
	k := sort.Search(len(s.splits), func(k int) bool { return offset-s.splits[k].shift < size })
	for ; k < len(s.splits) && s.splits[k].shift-offset < int64(len(cells)); k++ {
		from := offset - s.splits[k].shift
		low := max(0, -from)
		high := min(int64(len(cells)), size-from)
		improve(cells[low:high], winners[low:high], t.row[from+low:from+high], s.splits[k].add, uint64(k))
		if err := t.meter.Spend(splitSteps + int(high-low)*2/3); err != nil {
			return 0, err
		}
	}
	for i, value := range cells {
		if value > maxValue {
			cells[i] = unreached
			continue
		}
		reached++
		at := uint(start+i) * uint(s.width)
		// A winner may straddle two words.
		s.winners[at/64] |= winners[i] << (at % 64)
		s.winners[at/64+1] |= winners[i] >> (64 - at%64)
	}
	return reached, t.meter.Spend(cellSteps * len(cells))
}

// traceBack returns the early items of each lot that lead to a reached index.
func (t *table) traceBack(index int64) []int64 {
	early := make([]int64, len(t.stages))
	for j, s := range slices.Backward(t.stages) {
		at := uint(index-s.first) * uint(s.width)
		winner := (s.winners[at/64]>>(at%64) | s.winners[at/64+1]<<(64-at%64)) & (1<<s.width - 1)
		early[j] = s.splits[winner].early
		index -= s.splits[winner].shift
	}
	return early
}
