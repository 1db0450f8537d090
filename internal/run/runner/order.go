package runner

import (
	"cmp"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/results"
)

// order says when and in which shard each run is done. It depends on the plan
// and the seed alone, not on the order of the config or on what is done already.
type order struct {
	// runs indexes plan.runs: shuffled, then sorted by stage.
	runs []int32
	// Where sizes may be skipped, a ladder is one solver on the groups of one series.
	// It stays within one shard, and its sizes run in stages, smallest first.
	// These three are indexed by cell, and nil otherwise.
	ladder, stage []int
	below         [][]int
}

func newOrder(p *plan) *order {
	o := &order{runs: make([]int32, len(p.runs))}
	for i := range o.runs {
		o.runs[i] = int32(i)
	}
	rand.New(rand.NewPCG(p.exp.Seed, 0)).Shuffle(len(o.runs), func(i, j int) { o.runs[i], o.runs[j] = o.runs[j], o.runs[i] })
	if !p.exp.SkipAfterTimeout && !p.exp.SkipAfterLimit {
		return o
	}
	ladders := map[string][]int{}
	for i, c := range p.cells {
		name := cmp.Or(c.group.Series, c.group.Name) + "\x00" + string(c.group.Problem) + c.settings
		ladders[name] = append(ladders[name], i)
	}
	o.ladder, o.stage, o.below = make([]int, len(p.cells)), make([]int, len(p.cells)), make([][]int, len(p.cells))
	for number, name := range slices.Sorted(maps.Keys(ladders)) {
		cells := ladders[name]
		slices.SortFunc(cells, func(a, b int) int {
			g, h := p.cells[a].group, p.cells[b].group
			return cmp.Or(cmp.Compare(g.Size, h.Size), cmp.Compare(g.Name, h.Name))
		})
		stage, smaller := 0, 0
		for i, c := range cells {
			if p.cells[c].group.Size > p.cells[cells[smaller]].group.Size {
				stage, smaller = stage+1, i
			}
			o.ladder[c], o.stage[c], o.below[c] = number, stage, cells[:smaller]
		}
	}
	slices.SortStableFunc(o.runs, func(a, b int32) int { return cmp.Compare(o.stage[p.runs[a].cell], o.stage[p.runs[b].cell]) })
	return o
}

// shardOf returns the index, from 1, of the shard out of count that has run i.
// Keys are hashes, so dealing runs out in key order mixes solvers and sizes.
func (s *Sweep) shardOf(i, count int) int {
	if s.order.ladder != nil {
		i = s.order.ladder[s.plan.runs[i].cell]
	}
	return i%count + 1
}

func (s *Sweep) stageOf(i int32) int {
	if s.order.stage == nil {
		return 0
	}
	return s.order.stage[s.plan.runs[i].cell]
}

const noCost = -1

// tally is what the directory holds of the plan.
type tally struct {
	// done is indexed by run, timeouts by cell.
	done     []bool
	timeouts []int
	// costs holds the objectives of the runs that were done before this sweep, until it starts.
	costs []int64
	// statuses counts the records of this shard's runs.
	statuses map[problems.Status]int
}

func (s *Sweep) count(i int, rec *results.Record) {
	s.done[i] = true
	hopeless := rec.Status == problems.StatusTimeout || rec.CutOff && s.plan.exp.SkipAfterLimit
	// Under a work limit, which runs are skipped must not depend on the load.
	byChance := rec.WorkLimit > 0 && rec.CutBy == problems.LimitTime
	if hopeless && !byChance {
		s.timeouts[s.plan.runs[i].cell]++
	}
	if s.mine(i) {
		s.statuses[rec.Status]++
	}
}

func (s *Sweep) mine(i int) bool { return s.shardOf(i, s.opts.Shard.Count) == s.opts.Shard.Index }

// skipAfter names a smaller group on all of which the cell's solver timed out
// (or, with skip_after_limit, was cut off), or returns "".
func (s *Sweep) skipAfter(cell int32) string {
	if s.order.below == nil {
		return ""
	}
	for _, c := range s.order.below[cell] {
		if group := s.plan.cells[c].group; s.timeouts[c] == group.Count*s.plan.exp.Repeats {
			return group.Name
		}
	}
	return ""
}
