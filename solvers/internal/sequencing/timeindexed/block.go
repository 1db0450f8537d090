package timeindexed

import (
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/timeindexed/minplus"
)

// The paths in a block of cells depend on later blocks, and on each other through the short
// jobs. So those jobs start as barred, and their steps are repeated until nothing changes.
// That ends, since no circle of the grid has length 0.

func (p *paths) splitProgram() {
	p.groupSteps = p.program.Part(0, p.jobSteps)
	p.longSteps = p.program.Part(p.jobSteps+p.short, len(p.program.Steps))
	hasShort := make([]bool, len(p.groups))
	for _, job := range p.jobs[:p.short] {
		hasShort[job.class] = true
	}
	var steps []minplus.Step
	for class := range p.groups {
		if hasShort[class] {
			steps = append(steps, p.program.Steps[class])
		}
	}
	reachesShort := func(c change) bool { return hasShort[c.to] && c.length < p.lanes }
	for class, g := range p.groups {
		if slices.ContainsFunc(g.changes, reachesShort) {
			steps = append(steps, p.program.Steps[len(p.groups)+class])
		}
	}
	p.afterShort = p.program
	p.afterShort.Steps = steps
	for _, step := range steps {
		p.afterShortTerms += termsPerStep + int(step.Count)
	}
}

// solveBlock returns its work beyond one run of the program, and whether the lengths stayed
// within range.
func (p *paths) solveBlock(block int) (steps int, ok bool) {
	for k := range p.short {
		fill(p.cellsIn(p.ready(k), block), barred)
		fill(p.cellsIn(p.awaited(k), block), barred)
	}
	p.run(&p.groupSteps, block)
	for changed := p.short > 0; changed; {
		changed = false
		for k := range p.short {
			fell, work := p.solveShort(k, block)
			changed = changed || fell
			steps += work
			if fell && slices.Min(p.cellsIn(p.ready(k), block)) < shortest {
				return steps, false
			}
		}
		if changed {
			p.run(&p.afterShort, block)
			steps += p.afterShortTerms
		}
	}
	p.run(&p.longSteps, block)
	for k := p.short; k < len(p.jobs); k++ {
		if block <= p.jobs[k].lastAwaited {
			steps += p.addWaits(k, block)
		}
	}
	return steps, p.isInRange(block)
}

func (p *paths) cellsIn(row, block int) []int32 { return p.table[row+block:][:p.lanes] }

func (p *paths) run(program *minplus.Program, block int) {
	if p.lanes == 1 {
		program.Run(p.table[block:])
	} else {
		program.RunLanes(p.table[block:])
	}
}

// solveShort makes the step of short job k, and reports whether any of its paths fell.
func (p *paths) solveShort(k, block int) (fell bool, steps int) {
	const comparing = 16
	ready := p.cellsIn(p.ready(k), block)
	awaited := p.cellsIn(p.awaited(k), block)
	var wasReady, wasAwaited [minplus.Lanes]int32
	copy(wasReady[:], ready)
	copy(wasAwaited[:], awaited)
	own := p.program.Part(p.jobSteps+k, p.jobSteps+k+1)
	p.run(&own, block)
	steps = comparing + int(own.Steps[0].Count)
	if block <= p.jobs[k].lastAwaited {
		steps += p.addWaits(k, block)
	}
	fell = !slices.Equal(ready, wasReady[:p.lanes]) || !slices.Equal(awaited, wasAwaited[:p.lanes])
	return fell, steps
}

// addWaits lets job k wait for a later cell, and returns its work.
func (p *paths) addWaits(k, block int) (steps int) {
	job := &p.jobs[k]
	ready := p.cellsIn(p.ready(k), block)
	awaited := p.table[p.awaited(k)+block:][:len(ready)+1]
	later := awaited[len(ready)]
	if len(ready) == minplus.Lanes && block+minplus.Lanes <= job.first {
		all := [minplus.Lanes]int32{later, later, later, later, later, later, later, later}
		*(*[minplus.Lanes]int32)(ready) = all
		*(*[minplus.Lanes]int32)(awaited) = all
		return 4
	}
	for lane := len(ready) - 1; lane >= 0; lane-- {
		here := ready[lane]
		ready[lane] = min(here, later)
		if cell := block + lane; cell > 0 && job.penalty[cell-1] > job.penalty[cell] {
			later = min(later, here)
		}
		awaited[lane] = later
	}
	return 4 + 2*len(ready)
}

// isInRange need look only at paths that enter a group, since no other is shorter by more
// than a multiplier.
func (p *paths) isInRange(block int) bool {
	least := int32(0)
	for class := range p.groups {
		for _, length := range p.cellsIn(p.entered(class), block) {
			least = min(least, length)
		}
	}
	return least >= shortest
}
