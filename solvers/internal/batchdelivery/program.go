// The paper's dynamic program takes the jobs in EDD order. Each is late, joins the
// open batch or opens a new one; the late jobs go in one last batch.
//
// Invariant. After k jobs, for each way to decide them that is not yet complete and
// costs at most the limit, the class with its count of batches and its open batch's due
// date holds a state that ends no later and costs no more. A state is complete at its
// marker, from which all jobs are on time in the last batch. There is no bound.
//
// Pruning. States of one class allow the same decisions at the same costs, and the
// shorter fits whatever the longer does. Costs never fall, so a state above the limit
// stays above it. Trimming to intervals of a width adds less than that width a job.

package batchdelivery

import (
	"math"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

// The paper's operations on a job, as choices of a trail.
const (
	isLate = iota
	joins
	opens
	operations
)

const never = math.MaxInt64

// The work of a stage is addSteps for each state before trimming, and stateSteps after it.
const addSteps, stateSteps = 20, 10

// class is the states with one (b, d): the count of batches, and the last one's
// due date. Only within a class does one state dominate another (errata S4, S6).
type class struct {
	batches int
	due     int64
	list    states.List
}

// stage is the paper's S(k), with its classes sorted by batches and then due date.
type stage struct {
	classes []class
	// block is the flat array that the classes' lists are cut from.
	block states.List
}

// program is the recursion that DP, R and ADP share.
type program struct {
	*shop
	meter  *core.Meter
	counts states.Counts
	trail  *states.Trail
	// A class keeps one state in each interval of width costs, and none above limit.
	width, limit int64

	now, next stage
	// opened holds the states in which the job opens a batch.
	opened, spare states.List
}

// completion is a special state, and its cost with one last batch.
type completion struct {
	state states.Snapshot
	cost  int64
}

// run returns the best completion, of cost never if there is none up to limit.
func (p *program) run(width, limit int64) (completion, error) {
	p.width = width
	p.limit = limit
	p.trail = states.NewTrail(p.meter, &p.counts, operations)
	p.trail.StateSteps = stateSteps
	p.now.classes = append(p.now.classes[:0], class{list: states.List{{}}})
	best := completion{cost: never}
	var lists []states.List
	for k := 0; ; k++ {
		// The special states H of errata S1 and S2. None has every job early, since
		// a batch that opens before its marker is due before the work can end.
		live := p.now.classes
		for ; len(live) > 0 && p.marker(live[0].batches) == k; live = live[1:] {
			cheapest := live[0].list[len(live[0].list)-1]
			cost := cheapest.Cost + p.cost
			if cost <= limit && cost < best.cost { // S5
				best = completion{p.trail.Snapshot(cheapest), cost}
			}
		}
		if len(live) == 0 {
			return best, nil
		}
		p.advance(live, p.jobs[k])
		lists = lists[:0]
		for _, c := range p.now.classes {
			lists = append(lists, c.list)
		}
		if err := p.trail.EndStage(lists...); err != nil {
			return best, err
		}
	}
}

// advance generates the next stage from the classes that are still live.
func (p *program) advance(live []class, job job) {
	late := states.Move{Cost: job.weight}
	join := states.Move{Time: job.time, Mark: p.trail.Mark(joins)}
	open := states.Move{Time: p.setup + job.time, Cost: p.cost, Mark: p.trail.Mark(opens)}
	var stay states.Move

	p.next = stage{p.next.classes[:0], p.next.block[:0]}
	for batches := live[0].batches; len(live) > 0 || len(p.opened) > 0; batches++ {
		same := 0
		for same < len(live) && live[same].batches == batches {
			same++
		}
		for _, c := range live[:same] {
			var fitting states.List
			if batches > 0 { // S3
				fitting = c.list.Until(c.due - job.time)
			}
			if c.due != job.due {
				p.add(c, fitting, join, c.list, late)
				continue
			}
			p.spare = states.Merge(p.spare, fitting, join, c.list, late)
			p.add(c, p.spare, stay, p.opened, stay)
			p.opened = p.opened[:0]
		}
		p.add(class{batches: batches, due: job.due}, p.opened, stay, nil, stay)

		p.opened = p.opened[:0]
		for _, c := range live[:same] {
			fitting := c.list.Until(job.due - open.Time)
			merged := states.Merge(p.spare, p.opened, stay, fitting, open)
			p.spare = p.opened
			p.opened = merged
		}
		live = live[same:]
	}
	p.now, p.next = p.next, p.now
}

// add ends the next stage with a class, made of what survives elimination in two lists.
func (p *program) add(c class, a states.List, moveA states.Move, b states.List, moveB states.Move) {
	block := p.next.block
	size := len(a) + len(b)
	p.meter.Charge(addSteps*size + 200)
	if cap(block)-len(block) < size {
		// The classes so far keep the old block alive until the stage is over.
		block = make(states.List, 0, cap(block)+cap(block)/4+size)
	}
	merged := states.Merge(block[len(block):], a, moveA, b, moveB)
	kept := merged.Costing(p.limit).Trim(p.width)
	if len(kept) > 0 && &kept[0] != &merged[0] {
		copy(merged, kept)
	}
	if len(kept) > 0 {
		c.list = merged[:len(kept)]
		p.next.classes = append(p.next.classes, c)
	}
	p.next.block = block[:len(block)+len(kept)]
}

// schedule traces a completion back.
func (p *program) schedule(c completion) plan {
	batch := make([]int, len(p.jobs))
	batches := 0
	for k, operation := range c.state.Choices() {
		if operation == opens {
			batches++
		}
		if operation != isLate {
			batch[k] = batches
		}
	}
	return p.complete(batch)
}
