package timeindexed

import (
	"math/bits"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
)

// regrets add to the bound of a state that has left jobs behind, which the shortest path
// simply avoids. The length of any path is that of the shortest plus the reduced costs of
// its arcs, of which none is negative. A way to finish has an arc into each job that it
// runs, so each job left adds the least reduced cost of such an arc from now on, or else
// its price for being skipped beyond its multiplier. This is the additive bounding of
// Fischetti and Toth (1989).
type regrets struct {
	// of[period·jobs+j] is the regret of job j from a period on. positive has a set of so
	// many words for each period, of the jobs that have any.
	of                   []int32
	positive             []uint64
	periods, jobs, words int
}

// A period has 2^periodBits cells.
const periodBits = 4

func newRegrets(p *paths, multipliers []int32) *regrets {
	periods := p.top>>periodBits + 1
	r := &regrets{periods: periods, jobs: len(multipliers), words: jobset.Words(len(multipliers))}
	r.of = make([]int32, periods*r.jobs)
	r.positive = make([]uint64, periods*r.words)
	least := p.leastReducedCosts(periods)
	for k, job := range p.jobs {
		j := job.index
		// Beyond the top a path has stopped, and a job adds its own length.
		regret := min(job.penaltyAt(p.top), p.skipPrice(j)) - multipliers[j]
		for period, cost := range slices.Backward(least[k]) {
			regret = min(regret, cost)
			if regret > 0 {
				r.of[period*r.jobs+j] = regret
				jobset.Wide(r.positive[period*r.words:]).Add(j)
			}
		}
	}
	return r
}

// leastReducedCosts returns, for each job and period, the least of the arcs into the job.
func (p *paths) leastReducedCosts(periods int) [][]int32 {
	least := make([][]int32, len(p.jobs))
	for k := range least {
		least[k] = slices.Repeat([]int32{barred}, periods)
	}
	p.threads.Each(len(p.groups), func(_, class int) {
		p.noteEntries(least, class)
		p.noteArcsWithin(least, class)
	})
	return least
}

// noteEntries notes the ways into a group's jobs from outside.
func (p *paths) noteEntries(least [][]int32, class int) {
	for _, k := range p.groups[class].members {
		if p.mayStay(class) {
			p.noteArc(least[k], arc{to: int32(k)}, change{}, 0, p.table[p.entered(class):][:p.top])
			continue
		}
		// The arc into a job that is alone in its class is the changeover.
		for from, g := range p.groups {
			at, found := slices.BinarySearchFunc(g.changes, class, func(c change, to int) int { return c.to - to })
			if found {
				p.noteArc(least[k], arc{to: int32(k)}, g.changes[at], 0, p.table[p.left(from):][:p.top])
			}
		}
	}
}

func (p *paths) noteArcsWithin(least [][]int32, class int) {
	if !p.mayStay(class) {
		return
	}
	after := make([]int32, p.top)
	for _, k := range p.groups[class].members {
		p.afterJob(k, after)
		end := p.top
		for _, s := range slices.Backward(p.stretches[k]) {
			if s.first >= end {
				continue
			}
			for _, a := range s.arcs {
				p.noteArc(least[a.to], a, change{}, s.first, after[s.first:end])
			}
			end = s.first
		}
	}
}

// noteArc lowers a job's least reduced costs by those of an arc with a changeover. It
// leaves from cells that begin at first, and have the shortest paths given.
func (p *paths) noteArc(least []int32, a arc, c change, first int, from []int32) {
	to := &p.jobs[a.to]
	count := min(len(from), min(to.last+1, p.top)-to.length-c.length-first)
	if count <= 0 {
		return
	}
	for i, length := range p.table[p.read(a)+c.length+first:][:count] {
		period := (first + i) >> periodBits
		least[period] = min(least[period], length+c.cost-from[i])
	}
}

// at returns each job's regret from a cell up to the top on.
func (r *regrets) at(cell int) []int32 { return r.of[cell>>periodBits*r.jobs:][:r.jobs] }

// sum is the regret of the jobs left.
func (r *regrets) sum(left jobset.Wide, cell int) (sum int64) {
	of := r.at(cell)
	for k, word := range r.positive[cell>>periodBits*r.words:][:len(left)] {
		for word &= left[k]; word != 0; word &= word - 1 {
			sum += int64(of[64*k+bits.TrailingZeros64(word)])
		}
	}
	return sum
}
