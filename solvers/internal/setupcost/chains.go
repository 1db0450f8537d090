package setupcost

import "slices"

// Some optimal schedule runs each family in deadline order (Lemma 2). A batch is
// then the jobs between two cuts of its family, and a schedule is a path of
// batches through each family, together with an order of all batches. By property
// (3), a batch is on time exactly when its first job is.

// node is a place where a family can be cut into batches: before its first job,
// after its last, or between two. A family's nodes are consecutive numbers.
type node = int32

// timing gives the times of the batch between any two nodes of a family.
type timing struct {
	// work is the length of the family's jobs before the node.
	work []int64
	// lead is the most work of other families that can precede the job after
	// the node. By property (3) it never falls along a family.
	lead []int64
	// horizon is the length of all jobs.
	horizon int64
	// shift is the number of bits by which these times are coarser than the instance's.
	shift int
}

func (t *timing) nodeCount() int { return len(t.work) }

func (t *timing) length(from, to node) int64 { return t.work[to] - t.work[from] }

// latestStart is that of any batch from a node.
func (t *timing) latestStart(from node) int64 { return t.lead[from] + t.work[from] }

// due is the latest end of the batch between two nodes.
func (t *timing) due(from, to node) int64 { return t.lead[from] + t.work[to] }

// chains is a feasible instance as Exact sees it: a chain of nodes for each family.
type chains struct {
	timing
	families [][]job
	// first and last give each family's nodes.
	first, last []node
	// family and jobsBefore give each node's place.
	family, jobsBefore []int32
}

// newChains leaves out the node between two jobs of equal lead: the earlier is
// on time whenever it runs just before the later, and moving it there delays
// nothing.
func newChains(families [][]job) *chains {
	c := &chains{families: families}
	for _, family := range families {
		c.horizon += totalTime(family)
	}
	for f, family := range families {
		otherWork := c.horizon - totalTime(family)
		c.first = append(c.first, node(c.nodeCount()))
		var work int64
		for i, j := range family {
			lead := min(j.deadline-j.time-work, otherWork)
			if i == 0 || lead > c.lead[len(c.lead)-1] {
				c.addNode(f, i, work, lead)
			}
			work += j.time
		}
		c.last = append(c.last, node(c.nodeCount()))
		c.addNode(f, len(family), work, otherWork)
	}
	return c
}

func (c *chains) addNode(family, jobsBefore int, work, lead int64) {
	c.family = append(c.family, int32(family))
	c.jobsBefore = append(c.jobsBefore, int32(jobsBefore))
	c.work = append(c.work, work)
	c.lead = append(c.lead, lead)
}

func (c *chains) familyCount() int { return len(c.first) }

// coarse divides times by 1<<shift. Lengths and deadlines round down, so every
// feasible schedule stays feasible and lower bounds carry over.
func (c *chains) coarse(shift int) *timing {
	if shift == 0 {
		return &c.timing
	}
	t := &timing{work: make([]int64, c.nodeCount()), lead: make([]int64, c.nodeCount()), shift: shift}
	for f, first := range c.first {
		for v := first; v < c.last[f]; v++ {
			length := c.length(v, v+1) >> shift
			t.work[v+1] = t.work[v] + length
		}
		t.horizon += t.work[c.last[f]]
	}
	// Going backwards restores property (3).
	for f, last := range c.last {
		t.lead[last] = t.horizon - t.work[last]
		for v := last - 1; v >= c.first[f]; v-- {
			due := c.due(v, v+1) >> shift
			t.lead[v] = min(t.lead[v+1], due-t.work[v+1])
		}
	}
	return t
}

// longest returns the start of the longest batch up to a node that is on time
// when it ends at end, or the node itself if there is none.
func (c *chains) longest(to node, end int64) node {
	first := c.first[c.family[to]]
	if to == first || c.due(to-1, to) < end {
		return to
	}
	tooEarly, _ := slices.BinarySearch(c.lead[first:to], end-c.work[to])
	return first + node(tooEarly)
}

// sequence expands a schedule given as the first node of each batch, from the
// last batch to the first.
func (c *chains) sequence(starts []int) []job {
	left := slices.Clone(c.families)
	var sequence []job
	for _, from := range starts {
		f := c.family[from]
		cut := c.jobsBefore[from]
		for _, j := range slices.Backward(left[f][cut:]) {
			sequence = append(sequence, j)
		}
		left[f] = left[f][:cut]
	}
	slices.Reverse(sequence)
	return sequence
}

// splitMix is the x-th number of the generator SplitMix64.
func splitMix(x uint64) uint64 {
	x *= 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
