package timeindexed

import (
	"math"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/timeindexed/minplus"
)

// Costs are scaled into 32 bits. The cutoff takes costBits, a multiplier is at most
// mostMultiplier in size, and a pass gives up on a path below shortest. A barred end only
// has a huge penalty, so that no sum needs a test; that can only lower a bound.
const (
	costBits       = 22
	mostMultiplier = 1 << 27
	shortest       = -1 << 29
	barred         = 1 << 29
)

// grid is the relaxed shop, on an axis of working time that is cut into cells. It has
// no precedences, its durations are rounded down to whole cells, and a job's penalty in a
// cell is its least there. If jobs shorter than a cell could go round in a circle that takes
// no time, they are left out, and changeovers may pass through them. So every schedule of
// the space, with its ends rounded down, is one of the grid that costs no more.
//
// For a bottleneck objective the grid has no penalties, and only the required jobs that are
// due by a pivot must run. A schedule costs the working time from the pivot to the end of the
// last: see pauses.go.
type grid struct {
	*space.Space
	axis
	scale proof.Scale
	pivot int64
	// threads share the work of making tables.
	threads core.Threads
	// jobs has the short ones first: so many that can end in the block in which they start.
	jobs  []gridJob
	short int
	// groups has an entry for each class, the start included.
	groups []group
	// sizes counts the shop's jobs of each class.
	sizes []int
	// cheapestStop has the least closing of any group.
	cheapestStop group
	// exact says that nothing was lost in making the grid: its schedules and their costs
	// are those of the space.
	exact bool
	// soonestStop is the first cell in which all required jobs can be done.
	soonestStop int
	// longest is the most cells that a step reaches ahead, and lanes the number of cells
	// in a block, which are computed together.
	longest, lanes int
}

type gridJob struct {
	// index is the job's in the shop.
	index, class, length int
	// The job can end from cell first to last. lastAwaited is the last cell for which it
	// has a reason to wait, or −1.
	first, last, lastAwaited int
	// penalty is a row of the paths' table.
	penalty []int32
}

// group has the jobs of a class, as indices of grid.jobs, and the changeovers to the other
// groups that have any.
type group struct {
	members []int
	changes []change
	closing int32
	// closingSetup is in working time.
	closingSetup int64
}

type change struct {
	to, length int
	cost       int32
}

// axis maps working time to cells.
type axis struct {
	calendar            *shop.Calendar
	origin, width, unit int64
	cells               int
}

// span returns the working time in which a space's jobs can run. The origin is a multiple
// of the unit.
func span(sp *space.Space, unit int64) (origin, end int64) {
	s := sp.Shop
	origin = math.MaxInt64
	for j, job := range s.Jobs {
		if sp.Earliest[j] > sp.Latest[j] {
			continue
		}
		var setup int64
		for _, row := range sp.Setup {
			setup = max(setup, row[j])
		}
		origin = min(origin, s.Calendar.Worked(sp.Earliest[j])-job.Time-setup)
		end = max(end, s.Calendar.Worked(sp.Latest[j]))
	}
	origin = min(max(origin, 0), end)
	return origin - origin%unit, end
}

func (a *axis) cell(time int64) int {
	work := max(a.calendar.Worked(time)-a.origin, 0)
	if a.width == 1 {
		return int(work)
	}
	return int(work / a.width)
}

// clock returns the first and last time of a cell that are multiples of the unit.
func (a *axis) clock(cell int) (first, last int64) {
	work := a.origin + int64(cell)*a.width
	return a.calendar.Earliest(work), a.calendar.Latest(work + a.width - a.unit)
}

// cellsOf rounds a duration down. More than the whole axis is all the same.
func (a *axis) cellsOf(duration int64) int { return int(min(duration/a.width, int64(a.cells))) }

// keptByGrid lists the features that a grid has as they are.
const keptByGrid = shop.Classic | shop.Deadlines | shop.Downtime | shop.NoPause | shop.ClosingSetups |
	shop.SetupCosts | shop.LateCosts | shop.HoldingCosts | shop.OptionalJobs

// newGrid takes a width that is a multiple of the shop's unit of time.
func newGrid(sp *space.Space, width, unit, pivot int64, threads core.Threads) *grid {
	origin, end := span(sp, unit)
	g := &grid{Space: sp, pivot: pivot, scale: proof.ScaleFor(sp.Cutoff, costBits)}
	g.axis = axis{calendar: &sp.Shop.Calendar, origin: origin, width: width, unit: unit, cells: int((end-origin)/width) + 1}
	g.threads = threads.For(int64(g.cells) * cellSteps(sp))
	g.groups = make([]group, sp.Classes())
	g.sizes = classSizes(sp)
	folded := foldedSetups(sp, g.sizes)
	lengths := make([]int, len(folded))
	var running []int
	for j, job := range sp.Shop.Jobs {
		lengths[j] = g.cellsOf(job.Time + folded[j])
		if sp.Earliest[j] <= sp.Latest[j] {
			running = append(running, j)
		}
	}
	leftOut := g.timelessCircle(running, lengths, folded)
	running = slices.DeleteFunc(running, func(j int) bool { return leftOut[j] })
	g.addJobs(running, lengths)
	g.addChanges(folded, leftOut)
	rounded := width > unit || g.scale < 0 || slices.Contains(leftOut, true)
	// A job of time 0 may end at several times of one cell.
	blurred := sp.Shop.Uses(shop.Downtime) && sp.Shop.Uses(shop.ZeroTimes)
	g.exact = !rounded && !blurred && sp.Shop.Within(keptByGrid)
	return g
}

func classSizes(sp *space.Space) []int {
	sizes := make([]int, sp.Classes())
	for _, class := range sp.Class {
		sizes[class]++
	}
	return sizes
}

// foldedSetups returns the part of each job's setup that it always has.
func foldedSetups(sp *space.Space, sizes []int) []int64 {
	folded := make([]int64, len(sp.Class))
	for j, class := range sp.Class {
		if class != 0 && sizes[class] > 1 {
			continue
		}
		folded[j] = sp.Setup[0][j]
		for other, row := range sp.Setup {
			if other != class {
				folded[j] = min(folded[j], row[j])
			}
		}
	}
	return folded
}

// timelessCircle marks the jobs of length 0 if a changeover of length 0 joins two of them.
// Within a group they make no circle, since they follow each other only by rank.
func (g *grid) timelessCircle(running, lengths []int, folded []int64) []bool {
	timeless := make([]bool, len(lengths))
	hasTimeless := make([]bool, len(g.groups))
	for _, j := range running {
		timeless[j] = lengths[j] == 0
		hasTimeless[g.Class[j]] = hasTimeless[g.Class[j]] || timeless[j]
	}
	for from, setups := range g.Setup {
		for _, j := range running {
			joins := hasTimeless[from] && hasTimeless[g.Class[j]] && from != g.Class[j]
			if joins && g.cellsOf(max(setups[j]-folded[j], 0)) == 0 {
				return timeless
			}
		}
	}
	return make([]bool, len(lengths))
}

// addJobs chooses the lanes. A block has the arcs of all its cells, which weakens the bound
// unless most jobs are far longer.
func (g *grid) addJobs(running, lengths []int) {
	const shortOneIn = 4
	countBelow := func(lanes int) (count int) {
		for _, j := range running {
			if lengths[j] < lanes {
				count++
			}
		}
		return count
	}
	g.lanes = minplus.Lanes
	if shortOneIn*countBelow(g.lanes) > len(running) {
		g.lanes = 1
	}
	g.short = countBelow(g.lanes)
	slices.SortStableFunc(running, func(i, j int) int { return min(lengths[i], g.lanes) - min(lengths[j], g.lanes) })
	for _, j := range running {
		g.addJob(j, lengths[j])
	}
}

func (g *grid) addJob(j, length int) {
	job := gridJob{index: j, class: g.Class[j], length: length, last: g.cell(g.Latest[j]), lastAwaited: -1}
	job.first = max(g.cell(g.Earliest[j]), length)
	members := &g.groups[job.class].members
	*members = append(*members, len(g.jobs))
	g.jobs = append(g.jobs, job)
	if g.mustRun(j) {
		g.soonestStop = min(g.soonestStop+length, g.cells)
	}
	g.longest = max(g.longest, length)
}

// writePenalties gives a job a row for them, which is longer than the axis.
func (g *grid) writePenalties(job *gridJob, row []int32) {
	job.penalty = row
	fill(row, barred)
	for cell := job.first; cell <= job.last; cell++ {
		row[cell] = g.penaltyIn(job.index, cell)
		if cell > job.length && row[cell] < row[cell-1] {
			job.lastAwaited = cell
		}
	}
}

func (g *grid) mustRun(j int) bool {
	return g.Required.Has(j) && (!g.Shop.IsBottleneck() || g.Shop.Jobs[j].Due <= g.pivot)
}

// skipPrice is the ceiling of a job's multiplier.
func (g *grid) skipPrice(j int) int32 {
	if g.Shop.IsBottleneck() && !g.mustRun(j) {
		return 0
	}
	return g.scaled(g.Skip[j])
}

func (g *grid) penaltyIn(j, cell int) int32 {
	s := g.Shop
	first, last := g.clock(cell)
	first = max(first, g.Earliest[j])
	last = min(last, g.Latest[j])
	if s.Uses(shop.Downtime) {
		first = s.EndFrom(j, first)
		last = s.EndBy(j, last)
	}
	switch {
	case first > last:
		return barred
	case s.IsBottleneck():
		return 0 // The windows hold the jobs below the cutoff.
	}
	return g.scaled(s.LeastPenalty(j, first, last))
}

func (g *grid) scaled(cost int64) int32 {
	if cost >= g.Cutoff {
		return barred
	}
	return int32(g.scale.Up(cost))
}

// penaltyAt is barred beyond the job's table.
func (job *gridJob) penaltyAt(cell int) int32 {
	if cell < 0 || cell > job.last {
		return barred
	}
	return job.penalty[cell]
}

func (g *grid) addChanges(folded []int64, leftOut []bool) {
	s := g.Shop
	setups := g.Through(g.Setup, func(j int) (int64, bool) { return s.Jobs[j].Time, leftOut[j] })
	costs := g.Through(g.Cost, func(j int) (int64, bool) { return 0, leftOut[j] })
	reach := g.longest
	g.cheapestStop = group{closing: barred, closingSetup: math.MaxInt64}
	for class := range g.groups {
		from := &g.groups[class]
		g.setClosing(class, leftOut)
		for to := range g.groups {
			if to == class || len(g.groups[to].members) == 0 {
				continue
			}
			setup, cost := int64(math.MaxInt64), int64(math.MaxInt64)
			for _, k := range g.groups[to].members {
				j := g.jobs[k].index
				setup = min(setup, max(setups[class][j]-folded[j], 0))
				cost = min(cost, costs[class][j])
			}
			from.changes = append(from.changes, change{to: to, length: g.cellsOf(setup), cost: g.scaled(cost)})
			reach = max(reach, g.cellsOf(setup))
		}
	}
	g.longest = reach
}

// setClosing allows for a schedule that ends with a job that is left out.
func (g *grid) setClosing(class int, leftOut []bool) {
	s := g.Shop
	cost, setup := g.closingOf(g.Last[class])
	for j := range s.Jobs {
		if leftOut[j] {
			otherCost, otherSetup := g.closingOf(j)
			cost = min(cost, otherCost)
			setup = min(setup, otherSetup)
		}
	}
	g.groups[class].closing = g.scaled(cost)
	g.groups[class].closingSetup = setup
	if g.sizes[class] > 0 {
		g.cheapestStop.closing = min(g.cheapestStop.closing, g.scaled(cost))
		g.cheapestStop.closingSetup = min(g.cheapestStop.closingSetup, setup)
	}
}

func (g *grid) closingOf(j int) (cost, setup int64) {
	switch {
	case j == shop.First:
		return 0, 0
	case g.Shop.Objective == problems.KindMakespan:
		return 0, g.Shop.ClosingSetup(j)
	}
	return g.Shop.Closing(j, 0), 0
}

// stop is the cost of ending the schedule with a job of a group, in a cell. It never
// falls from soonestStop on.
func (g *grid) stop(from *group, cell int) int32 {
	switch {
	case cell < g.soonestStop:
		return barred
	case !g.Shop.IsBottleneck():
		return from.closing
	case cell >= g.cells:
		return barred
	}
	work := g.origin + int64(cell)*g.width + from.closingSetup
	if g.calendar.Earliest(work)-g.pivot >= g.Cutoff {
		return barred
	}
	return g.scaled(max(work-g.calendar.Worked(g.pivot), 0))
}
