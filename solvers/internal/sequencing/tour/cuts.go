package tour

import (
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
)

// cut is the arcs from one set of stops to another, of which every order has one. The
// three kinds are those of Balas, Fischetti and Pulleyblank (1995). Without precedences
// they all rule out subtours.
type cut struct {
	tails, heads jobset.Wide
	// The rest of an order still has such an arc if it has a job of sources, or if it begins
	// at one of the tails and has all the targets. Either may be nil.
	sources, targets jobset.Wide
}

func (c *cut) has(a arc) bool { return c.tails.Has(a.tail) && c.heads.Has(a.head) }

func (c *cut) equals(other *cut) bool {
	return slices.Equal(c.tails, other.tails) && slices.Equal(c.heads, other.heads)
}

// lastExit takes a set of jobs. Neither end of the arc by which an order leaves it for the
// last time can have to come before one of them.
func (g *graph) lastExit(jobs jobset.Wide) *cut {
	inside, outside := g.sides(jobs, union(g.before, jobs))
	return &cut{tails: inside, heads: outside, sources: jobs}
}

// firstEntry is the mirror image of lastExit, for a set in which some job has a successor.
// The argument holds again for each later entry, as long as the first of those jobs are left.
func (g *graph) firstEntry(jobs jobset.Wide) *cut {
	inside, outside := g.sides(jobs, union(g.after, jobs))
	targets := g.newSet()
	for j := range inside.Members() {
		if g.after[j].Count() > 0 {
			targets.Add(j)
		}
	}
	return &cut{tails: outside, heads: inside, targets: targets}
}

// passage takes some jobs that all come before some others, and a set that has the earlier
// but none of the later. The way from the last of those to the first of these leaves the set.
func (g *graph) passage(earlier, later, jobs jobset.Wide) *cut {
	inside, outside := g.sides(jobs, g.beyond(earlier, later))
	return &cut{tails: inside, heads: outside, sources: earlier, targets: later}
}

// beyond returns the stops that cannot lie on that way.
func (g *graph) beyond(earlier, later jobset.Wide) jobset.Wide {
	stops := union(g.before, earlier)
	stops.AddAll(union(g.after, later))
	stops.Add(g.depot)
	return stops
}

// sides divides the stops that are not barred.
func (g *graph) sides(set, barred jobset.Wide) (inside, outside jobset.Wide) {
	inside = g.newSet()
	outside = jobset.AllOf(g.stops)
	for k := range set {
		inside[k] = set[k] &^ barred[k]
		outside[k] &^= set[k] | barred[k]
	}
	return inside, outside
}

func (g *graph) only(stop int) jobset.Wide {
	set := g.newSet()
	set.Add(stop)
	return set
}

func union(sets []jobset.Wide, which jobset.Wide) jobset.Wide {
	all := make(jobset.Wide, len(which))
	for j := range which.Members() {
		all.AddAll(sets[j])
	}
	return all
}
