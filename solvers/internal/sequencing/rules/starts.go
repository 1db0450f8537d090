package rules

import (
	"math"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// Starts lists the rules that a search starts from.
func Starts(s *Shop) []Rule {
	switch s.Objective {
	case problems.KindMaxTardiness:
		return []Rule{EDD, Schrage, {order: batchedSchrage}}
	case problems.KindTardyJobs:
		return []Rule{Moore, ATC, Schrage}
	case problems.KindCompletionTime:
		return []Rule{WSPT, ATC}
	case problems.KindEarlinessTardiness:
		return []Rule{EDD, WSPT, {order: vShape}, MDD, ATC}
	}
	return []Rule{EDD, WSPT, MDD, ATC}
}

// ScaleSearch is a compass search over atc's two scales. In a long order, where
// windows carry a job only so far, the right scales gain more than many sweeps.
type ScaleSearch struct {
	shop *Shop
	// at is the best look-ahead and setup scale, and cost what they give.
	at   [2]float64
	cost int64
	// turns lists the changes to try, and turn is the next. The last failures did not gain.
	turns          [][2]float64
	turn, failures int
}

func NewScaleSearch(s *Shop) *ScaleSearch {
	c := &ScaleSearch{shop: s, at: [2]float64{atcLookAhead / 4.0, atcSetup}, cost: math.MaxInt64, turns: [][2]float64{{4, 1}, {0.25, 1}}}
	if s.Objective == problems.KindCompletionTime {
		c.turns = c.turns[:1]
	}
	if s.HasSetups() {
		c.turns = append(c.turns, [2]float64{1, 3}, [2]float64{1, 1 / 3.0})
	}
	return c
}

// Next returns the order at the next point, and whether another is worth a try.
func (c *ScaleSearch) Next(meter *core.Meter) (order []int, more bool, err error) {
	at := [2]float64{c.at[0] * c.turns[c.turn][0], c.at[1] * c.turns[c.turn][1]}
	if order, err = dispatch(c.shop, meter, newATCQueue(c.shop, at[0], at[1])); err != nil {
		return nil, false, err
	}
	if cost := c.shop.Cost(order); cost < c.cost {
		c.at, c.cost, c.failures = at, cost, 0
	} else {
		c.turn, c.failures = (c.turn+1)%len(c.turns), c.failures+1
	}
	return order, c.failures < len(c.turns), nil
}

// batchedSchrage is the best of several rules that put off an urgent job to save a
// setup: atc on jobs of one length and weight that all have slack.
func batchedSchrage(s *Shop, meter *core.Meter) (best []int, err error) {
	even := *s
	even.Jobs = slices.Clone(s.Jobs)
	var earliest int64
	for _, job := range s.Jobs {
		earliest = min(earliest, job.Due)
	}
	for j := range even.Jobs {
		job := &even.Jobs[j]
		job.Weight, job.Due = max(job.Time, 1), min(job.Due-earliest, problems.MaxValue)+s.Horizon
	}
	var least int64
	for lookAhead := 1.0; best == nil || s.HasSetups() && lookAhead < float64(len(s.Jobs)); lookAhead *= 4 {
		order, err := dispatch(s, meter, newATCQueue(&even, lookAhead, 1))
		if err != nil {
			return nil, err
		}
		if cost := s.Cost(order); best == nil || cost < least {
			best, least = order, cost
		}
	}
	return best, nil
}

// vShape is the shape of the optimum for one common due date. The jobs that mind
// earliness least fill the time before the mean due date, by falling p/e, as long
// as they cost less there. The rest follow by rising p/w.
func vShape(s *Shop, meter *core.Meter) ([]int, error) {
	byFear, err := SortedBy(s, meter, func(job *Job) ratio { return ratio{job.Earliness, job.Weight} }, ratio.compare)
	if err != nil {
		return nil, err
	}
	var room, pull, push int64
	for _, job := range s.Jobs {
		room, push = room+job.Due/int64(len(s.Jobs)), core.AddSat(push, job.Weight)
	}
	early := make([]bool, len(s.Jobs))
	for _, j := range byFear {
		job := &s.Jobs[j]
		if room, pull, push = room-job.Time, core.AddSat(pull, job.Earliness), push-job.Weight; room < 0 || pull > push {
			break
		}
		early[j] = true
	}
	before, err := SortedBy(s, meter, func(job *Job) ratio { return ratio{job.Earliness, job.Time} }, ratio.compare)
	if err != nil {
		return nil, err
	}
	after, err := weightedShortestTime(s, meter)
	before = slices.DeleteFunc(before, func(j int) bool { return !early[j] })
	return append(before, slices.DeleteFunc(after, func(j int) bool { return early[j] })...), err
}
