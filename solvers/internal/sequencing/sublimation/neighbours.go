package sublimation

import (
	"math/bits"
	"slices"
)

// neighbours drops a state if the jobs that it has left cannot form a chain. With setups
// each job has few good neighbours, and a state soon uses up those of some job.
//
// Take a path within the limit, and put the shortest path to the state's node in place of
// its start. The result is shorter by as much as the state is longer than that start. So
// each later arc is on a path within a limit that is lower by as much, and only the pairs
// of jobs that have such an arc can be neighbours.
type neighbours struct {
	*regrets
	// An epoch is a run of so many nodes.
	epochNodes int
	// excess[e][i*(n+1)+j] is the level by which a path exceeds the shortest at least, if
	// job j follows job i in epoch e or later.
	excess [][]uint8
	// graphs has the pairs of the present epoch for each level of slack.
	epoch  int
	graphs [topLevel + 1]graph
}

// graph has the jobs that may come right before and after each job.
type graph struct {
	before, after [mostNeighbours]uint64
	// These jobs need no other job before them, or after them: a wait or the sink will do.
	mayBegin, mayEnd uint64
}

const (
	// mostNeighbours is the most jobs, so that a set of them is a word.
	mostNeighbours = 64
	epochs         = 64
	everyJob       = ^uint64(0)
)

// newNeighbours needs ahead and behind.
func (r *regrets) newNeighbours(multipliers []int64) *neighbours {
	b := &neighbours{regrets: r, epochNodes: len(r.nodes)/epochs + 1, excess: make([][]uint8, epochs), epoch: -1}
	shortest := r.ahead[r.sink()].best
	excess := slices.Repeat([]uint8{never}, (r.n+1)*(r.n+1))
	for v := r.sink(); v >= 0; v-- {
		if v > 0 {
			for _, u := range r.before(v) {
				pair := &excess[int(r.nodes[u].job)*(r.n+1)+int(r.nodes[v].job)]
				*pair = min(*pair, r.level(r.through(u, v, multipliers), shortest))
			}
		}
		if v%b.epochNodes == 0 {
			b.excess[v/b.epochNodes] = slices.Clone(excess)
		}
	}
	return b
}

// epochEnd is the first node of the epoch after that of node v.
func (b *neighbours) epochEnd(v int) int { return (v/b.epochNodes + 1) * b.epochNodes }

// moveTo prepares for the states of node v, and returns its work.
func (b *neighbours) moveTo(v int) (work int) {
	if v/b.epochNodes == b.epoch {
		return 0
	}
	b.epoch = v / b.epochNodes
	clear(b.graphs[:])
	for pair, level := range b.excess[b.epoch] {
		if level == never {
			continue
		}
		g := &b.graphs[level]
		switch i, j := pair/(b.n+1), pair%(b.n+1); {
		case i < b.n && j < b.n:
			g.before[j] |= 1 << i
			g.after[i] |= 1 << j
		case j < b.n:
			g.mayBegin |= 1 << j
		case i < b.n:
			g.mayEnd |= 1 << i
		}
	}
	for level := 1; level <= topLevel; level++ {
		g, lower := &b.graphs[level], &b.graphs[level-1]
		g.mayBegin |= lower.mayBegin
		g.mayEnd |= lower.mayEnd
		for j := range b.n {
			g.before[j] |= lower.before[j]
			g.after[j] |= lower.after[j]
		}
	}
	return b.n * (2*topLevel + 4*b.n)
}

// admit reports whether a state of node v may lead to a schedule within the limit, and
// with which jobs next. done lacks the node's own job.
func (b *neighbours) admit(v int, done uint64, length, limit int64) (next uint64, work int, ok bool) {
	ahead := &b.ahead[v]
	start := ahead.best
	if wordOf(ahead.via, 0)&^done != 0 {
		// The shortest start has a job just before the node that may come just after it.
		start = min(ahead.second, length)
	}
	slack := limit - (length - start) - b.ahead[b.sink()].best
	if slack < 0 {
		return 0, 0, false
	}
	own := wordOf(ahead.job, 0)
	left := everyJob >> (mostNeighbours - b.n) &^ (done | own)
	return b.graphs[b.slackLevel(slack)].chain(own, left)
}

// chains joins jobs to pieces of a schedule.
type chains struct {
	// leaders end a piece, and followers begin one.
	leaders, followers uint64
	// otherEnd has the last job of a follower's piece, and the first of a leader's.
	otherEnd [mostNeighbours]uint8
}

// alone is otherEnd before any jobs are joined.
var alone = func() (otherEnd [mostNeighbours]uint8) {
	for j := range otherEnd {
		otherEnd[j] = uint8(j)
	}
	return otherEnd
}()

// chain joins each job that has one possible neighbour on a side to that one, and fails
// if a job has none. The jobs that are left come after own, which has one job or none.
func (g *graph) chain(own, left uint64) (next uint64, work int, ok bool) {
	c := chains{leaders: left | own, followers: left}
	followedOnce, followedTwice := countUpToTwo(&g.after, c.leaders)
	ledOnce, ledTwice := countUpToTwo(&g.before, c.followers)
	work = 30 + 3*bits.OnesCount64(left)
	if c.followers&^g.mayBegin&^followedOnce|c.leaders&^g.mayEnd&^ledOnce != 0 {
		return 0, work, false
	}

	c.otherEnd = alone
	next = everyJob
	// The jobs that may be down to one neighbour before them, and after them.
	checkBefore, checkAfter := ^followedTwice, ^ledTwice
	for {
		checkBefore &= c.followers &^ g.mayBegin
		checkAfter &= c.leaders &^ g.mayEnd
		var leader, follower uint64
		switch {
		case checkBefore != 0:
			j := lowest(checkBefore)
			follower = 1 << j
			leader = g.before[j] & c.leaders &^ (1 << (c.otherEnd[j] % mostNeighbours))
			checkBefore &^= follower
		case checkAfter != 0:
			i := lowest(checkAfter)
			leader = 1 << i
			follower = g.after[i] & c.followers &^ (1 << (c.otherEnd[i] % mostNeighbours))
			checkAfter &^= leader
		case own&c.leaders != 0:
			return g.after[lowest(own)] & c.followers, work, true
		default:
			return next, work, true
		}
		work += 18
		if leader == 0 || follower == 0 {
			return 0, work, false
		}
		if leader&(leader-1)|follower&(follower-1) != 0 {
			continue
		}
		if leader == own {
			next = follower
		}
		i, j := lowest(leader), lowest(follower)
		first, last := c.otherEnd[i]%mostNeighbours, c.otherEnd[j]%mostNeighbours
		c.otherEnd[first] = last
		c.otherEnd[last] = first
		c.leaders &^= leader
		c.followers &^= follower
		checkBefore |= g.after[i] | 1<<first
		checkAfter |= g.before[j] | 1<<last
	}
}

// lowest is the first job of a set that has one.
func lowest(jobs uint64) uint { return uint(bits.TrailingZeros64(jobs)) % mostNeighbours }

// countUpToTwo returns the jobs that are in the sets of at least one and two of some jobs.
func countUpToTwo(sets *[mostNeighbours]uint64, jobs uint64) (once, twice uint64) {
	for ; jobs != 0; jobs &= jobs - 1 {
		set := sets[lowest(jobs)]
		twice |= once & set
		once |= set
	}
	return once, twice
}
