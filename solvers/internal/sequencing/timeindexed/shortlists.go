package timeindexed

import (
	"math"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
)

// shortlists spare the sieve most of its lookups. The detour of a step is by how much the
// sieve's length for it exceeds the shortest path from the state. For each class, period
// and level there is a set of the jobs whose detour can be within the level's limit.
type shortlists struct {
	limits         [levels]int64
	sets           []uint64
	periods, words int
}

const levels = 6

// shortlistSteps is the work of making them, and shortlistBytes their size.
func (s *sieve) shortlistSteps() int64 {
	return 2 * int64(s.top) * int64(len(s.groups)*len(s.Class))
}

func (s *sieve) shortlistBytes() int64 {
	return 8 * int64(s.top>>periodBits+1) * int64(len(s.groups)*levels*jobset.Words(len(s.Class)))
}

// newShortlists takes the greatest detour that a state can afford.
func newShortlists(s *sieve, r *regrets, gap int64) *shortlists {
	l := &shortlists{periods: r.periods, words: r.words}
	for level := levels - 1; level >= 0; level-- {
		l.limits[level] = gap
		gap = gap * 5 / 8
	}
	l.sets = make([]uint64, len(s.groups)*l.periods*levels*l.words)
	s.threads.Each(len(s.groups), func(_, class int) { l.fill(s, r, class) })
	return l
}

func (l *shortlists) fill(s *sieve, r *regrets, class int) {
	shortest := make([]int32, s.top)
	for cell := range shortest {
		shortest[cell] = s.after(class, cell)
	}
	for j, e := range s.entries[class] {
		for first := 0; first < s.top; first += 1 << periodBits {
			from := shortest[first:min(first+1<<periodBits, s.top)]
			detour := s.leastDetour(e, first, from) - int64(r.at(first)[j])
			for level := levels - 1; level >= 0 && detour <= l.limits[level]; level-- {
				l.at(class, first, level).Add(j)
			}
		}
	}
}

// leastDetour takes the shortest paths from some cells that begin at first.
func (s *sieve) leastDetour(e entry, first int, shortest []int32) int64 {
	if int(e.ahead) > s.top-first-len(shortest) {
		return math.MinInt32 // The sieve keeps such a job.
	}
	least := int32(math.MaxInt32)
	lengths := s.table[int(e.row+e.ahead)+first:][:len(shortest)]
	for i, length := range lengths {
		least = min(least, length-shortest[i])
	}
	return int64(least) + int64(e.cost)
}

func (l *shortlists) at(class, cell, level int) jobset.Wide {
	return l.sets[((class*l.periods+cell>>periodBits)*levels+level)*l.words:][:l.words]
}

// within returns a set that has all jobs with a detour up to some limit, which is at least
// the one given. It returns nil if there is none.
func (l *shortlists) within(class, cell int, detour int64) (jobs jobset.Wide, limit int64) {
	for level, limit := range l.limits {
		if detour <= limit {
			return l.at(class, cell, level), limit
		}
	}
	return nil, 0
}
