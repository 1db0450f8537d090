package solvertest

import (
	"slices"

	"github.com/schedbench/schedbench/problems"
)

// askForDeadlines puts them off until all else that takes time is drawn.
func (d *shopDrawer) askForDeadlines() { d.hasDeadlines = true }

// addDeadlines follows the hidden order, with no, little or much slack. One instance
// in four then has a deadline brought forward, which may leave it no schedule.
func (d *shopDrawer) addDeadlines() {
	model := define(d.in)
	slack := []int64{0, d.top, d.top, d.span()}[d.IntN(4)]
	var now int64
	last := noJob
	for _, j := range d.hidden {
		setup, _ := model.changeover(last, j)
		now = model.end(j, model.ready(j, setup, now))
		if last == noJob {
			d.in.Jobs[j].Deadline = new(now + d.Int64N(min(slack, d.span()/3)+1))
		} else if d.IntN(4) > 0 {
			d.in.Jobs[j].Deadline = new(now + d.Int64N(slack+1))
		}
		last = j
	}
	if d.IntN(4) == 0 {
		d.in.Jobs[d.IntN(len(d.in.Jobs))].Deadline = new(d.Int64N(now + 1))
	}
}

// addPrecedences may give arcs that others imply.
func (d *shopDrawer) addPrecedences() {
	n := len(d.in.Jobs)
	if n < 2 {
		return
	}
	after := make([][]int, n)
	for range 1 + d.IntN(n+n/2) {
		position := 1 + d.IntN(n-1)
		later := d.hidden[position]
		earlier := d.hidden[d.IntN(position)]
		if !slices.Contains(after[later], earlier) {
			after[later] = append(after[later], earlier)
		}
	}
	d.in.After = after
}

// addDowntime draws intervals in no order, which may touch, overlap or begin at 0.
func (d *shopDrawer) addDowntime() {
	for range 1 + d.IntN(len(d.in.Jobs)) {
		start := d.Int64N(d.span())
		d.in.Downtime = append(d.in.Downtime, problems.Interval{Start: start, End: start + d.time()})
	}
}

func (d *shopDrawer) addNoPause() {
	if d.in.Downtime == nil {
		d.addDowntime()
	}
	d.in.NoPause = true
}

func (d *shopDrawer) addSetupAfterRelease() {
	d.addReleases()
	if d.in.SetupMatrix == nil {
		d.addSetups()
	}
	d.in.SetupAfterRelease = true
}

// addOwnSetups makes the first two jobs differ within one family.
func (d *shopDrawer) addOwnSetups() {
	in := d.in
	if in.SetupMatrix != nil || len(in.Jobs) < 2 {
		return
	}
	if in.Families == nil {
		d.addFamilies()
		d.addSetups()
	}
	for j := 2; j < len(in.Jobs); j++ {
		if d.IntN(2) == 0 {
			in.Jobs[j].OwnSetup = new(d.Int64N(2 * d.top))
		}
	}
	in.Jobs[0].Family = in.Jobs[1].Family
	in.Jobs[0].OwnSetup = new(in.Families[in.Jobs[0].Family].Setup + d.time())
}

func (d *shopDrawer) addClosingSetups() {
	in := d.in
	if !d.isFor(problems.KindMakespan) {
		return
	}
	for f := range in.Families {
		in.Families[f].ClosingSetup = d.time()
	}
	if in.Families == nil {
		for j := range in.Jobs {
			in.Jobs[j].ClosingSetup = d.time()
		}
	}
}

// addSetupCosts tosses a coin for closing costs, and one for a matrix.
func (d *shopDrawer) addSetupCosts() {
	in := d.in
	if !d.isFor(problems.KindTotalCost) {
		return
	}
	hasSetups := in.SetupMatrix != nil || in.Jobs[0].Setup > 0
	if in.Families == nil && !hasSetups && d.IntN(2) == 0 {
		d.addFamilies()
	}
	closes := d.Int64N(2)
	for f := range in.Families {
		in.Families[f].SetupCost = 1 + d.lumpSum()
		in.Families[f].ClosingCost = closes * d.lumpSum()
	}
	if in.Families == nil {
		for j := range in.Jobs {
			in.Jobs[j].SetupCost = 1 + d.lumpSum()
			in.Jobs[j].ClosingCost = closes * d.lumpSum()
		}
	}
	if d.IntN(2) == 0 {
		in.SetupCostMatrix = d.matrix(d.top * d.price)
	}
}

func (d *shopDrawer) addLateCosts() {
	if !d.isFor(problems.KindTotalCost) {
		return
	}
	for j := range d.in.Jobs {
		d.in.Jobs[j].LateCost = d.lumpSum()
	}
	d.in.Jobs[0].LateCost++
}

func (d *shopDrawer) addHoldingCosts() {
	if !d.isFor(problems.KindTotalCost) {
		return
	}
	for j := range d.in.Jobs {
		d.in.Jobs[j].Holding = d.Int64N(d.price/2 + 1)
	}
	d.in.Jobs[len(d.in.Jobs)-1].Holding++
}

// addOptionalJobs at times makes every job optional, so that a schedule may be empty.
func (d *shopDrawer) addOptionalJobs() {
	if !d.isFor(problems.KindTotalCost) {
		return
	}
	all := d.IntN(3) == 0
	for j := range d.in.Jobs {
		if all || j == 0 || d.IntN(2) == 0 {
			d.in.Jobs[j].RejectCost = new(d.lumpSum() << d.IntN(3))
		}
	}
}
