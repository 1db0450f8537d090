package timeindexed

import "github.com/schedbench/schedbench/solvers/internal/sequencing/shop"

// A bottleneck's cost on the clock jumps at each downtime, and a mix of paths from both
// sides of a jump would give a weak bound. So the grid counts working time, and a bound gets
// the downtime afterwards. Other objectives have none to add.

func (g *grid) countsWorkingTime() bool { return g.Shop.IsBottleneck() && g.Shop.Uses(shop.Downtime) }

// pauseWithWork is the downtime from the pivot until so much work has been done after it.
func (g *grid) pauseWithWork(work int64) int64 {
	if !g.countsWorkingTime() || work <= 0 {
		return 0
	}
	before := g.calendar.Worked(g.pivot)
	work = min(work, max(g.calendar.Worked(g.Shop.Horizon)-before, 0))
	return min(max(g.calendar.Earliest(before+work)-g.pivot-work, 0), g.Cutoff)
}

// pauseWithin is the downtime in a time after the pivot.
func (g *grid) pauseWithin(time int64) int64 {
	if !g.countsWorkingTime() || time <= 0 {
		return 0
	}
	return time - (g.calendar.Worked(g.pivot+time) - g.calendar.Worked(g.pivot))
}
