package timeindexed

import "slices"

// Within a group, a job follows another only as in the canonical best way to finish on
// the grid: the first by cost, then by the ranks of its jobs from the first on, then by
// the sum of their ends. There
//   - two adjacent jobs would not gain by swapping, nor tie with the lower rank second;
//   - a job waits only if ending a cell sooner would cost more;
//   - the job before such a wait would not gain by ending a cell later.
//
// So a path cannot stay in a group by going round among its jobs, which would spare it
// every changeover and leave the bound no better than one without setups.

// arc leads from a job to one of its group.
type arc struct {
	to int32
	// onlyAfterWait says that the two cannot be adjacent.
	onlyAfterWait bool
}

// stretch is a run of blocks of cells, from first on, in which a job has the same arcs.
type stretch struct {
	first int
	arcs  []arc
}

// stretchesOf lists the arcs from a job, for blocks of so many cells as there are lanes.
// A block has the arcs of all its cells.
func (g *grid) stretchesOf(i int, ranks []int) []stretch {
	from := &g.jobs[i]
	var stretches []stretch
	var arcs []arc
	for block := 0; block <= from.last; block += g.lanes {
		arcs = arcs[:0]
		runs := slices.Min(from.penalty[block:block+g.lanes]) < barred
		for _, k := range g.groups[from.class].members {
			to := &g.jobs[k]
			if !runs || k == i || block+to.length > to.last {
				continue
			}
			switch {
			case g.mayAdjoin(from, to, block, ranks[from.index] < ranks[to.index]):
				arcs = append(arcs, arc{to: int32(k)})
			case block+to.length < to.lastAwaited && g.mayPrecedeWait(from, block):
				arcs = append(arcs, arc{to: int32(k), onlyAfterWait: true})
			}
		}
		if block == 0 || !slices.Equal(arcs, stretches[len(stretches)-1].arcs) {
			stretches = append(stretches, stretch{first: block, arcs: slices.Clone(arcs)})
		}
	}
	beyond := from.last/g.lanes*g.lanes + g.lanes
	return append(stretches, stretch{first: beyond})
}

// mayAdjoin reports whether job b can start where job a ends, in some cell of a block.
func (g *grid) mayAdjoin(a, b *gridJob, block int, winsTies bool) bool {
	for cell := block; cell < block+g.lanes; cell++ {
		end := cell + b.length
		first, second := a.penalty[cell], b.penaltyAt(end)
		if first == barred || second == barred {
			continue
		}
		kept := first + second
		swapped := b.penaltyAt(end-a.length) + a.penaltyAt(end)
		if kept < swapped || kept == swapped && winsTies {
			return true
		}
	}
	return false
}

func (g *grid) mayPrecedeWait(a *gridJob, block int) bool {
	for cell := block; cell < block+g.lanes; cell++ {
		if a.penalty[cell] < barred && a.penaltyAt(cell+1) >= a.penalty[cell] {
			return true
		}
	}
	return false
}
