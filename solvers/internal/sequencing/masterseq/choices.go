package masterseq

import (
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/beam"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
)

// choice is a state of the dynamic program over a master sequence: the occurrences
// taken so far. Lists of them are in order of flags, and then of end.
type choice struct {
	// flags marks the jobs taken whose own place is still to come.
	flags jobset.Set
	// end is when the last job ends, and cost the weight of the jobs known to be late.
	end, cost int64
	// open is the sum of the multipliers of the jobs still to decide.
	open, bound int64
	// last indexes the trail, or is noLink.
	last int32
}

const choiceBytes = 56

// link is a job taken, after the link at parent or, with noLink, as the first.
type link struct{ parent, job int32 }

const noLink = -1

// pending turns the index of a link into a mark below noLink, which stands for a new link
// after it, and turns the mark back. The link is made only if its choice survives.
func pending(last int32) int32 { return -3 - last }

// lists is scratch space for the successors of a layer. Each is in the order of a layer.
type lists struct{ skipping, taking, unflagged, merged []choice }

// choose makes a pass that keeps at most width choices.
func (r *rewards) choose(width int) error {
	if _, err := r.fill(); err != nil {
		return err
	}
	root := choice{cost: r.lost, last: noLink}
	for _, reward := range r.multipliers.Values {
		root.open += reward
	}
	layer := []choice{root}
	narrowed := beam.New[int64](width)
	var trail []link
	var scratch lists
	for k := range r.sequence {
		o := &r.sequence[k]
		r.pass(k)
		if !o.own && o.flag == (jobset.Set{}) {
			narrowed.Drop(0) // Without a flag the place cannot be taken, so the pass is no proof.
			continue
		}
		if err := r.Spend(128 * len(layer)); err != nil {
			return err
		}
		if err := r.Meter.Fits(int64(len(trail)), 8*8); err != nil {
			return err
		}
		layer = r.extend(layer, o, &scratch)
		layer = beam.Narrow(narrowed, layer, func(c *choice) int64 { return c.bound })
		for i := range layer {
			if c := &layer[i]; c.last < noLink {
				trail = append(trail, link{parent: pending(c.last), job: int32(o.job)})
				c.last = int32(len(trail) - 1)
			}
		}
		r.States += int64(len(layer))
	}
	if len(layer) > 0 {
		cheapest := layer[len(layer)-1]
		r.OfferPrefix(jobsOn(trail, cheapest.last))
	}
	if narrowed.Dropped() {
		r.Raise(r.scale.Down(narrowed.LeastDropped()))
	} else {
		r.Raise(r.Upper)
	}
	return nil
}

// extend replaces a layer by the choices that skip or take an occurrence.
func (r *rewards) extend(layer []choice, o *occurrence, next *lists) []choice {
	next.skipping = next.skipping[:0]
	next.taking = next.taking[:0]
	next.unflagged = next.unflagged[:0]
	for _, c := range layer {
		alreadyTaken := c.flags.Meets(o.flag)
		switch {
		case alreadyTaken && o.own:
			c.flags = c.flags.Without(o.flag)
			next.unflagged = r.keep(next.unflagged, c)
			continue
		case alreadyTaken:
			next.skipping = r.keep(next.skipping, c)
			continue
		}
		taken := c
		taken.end = max(c.end, o.Release) + o.Time
		taken.open -= r.multipliers.Values[o.job]
		taken.last = pending(c.last)
		if o.own {
			// A job that skips its last place is late.
			c.cost += r.Shop.Jobs[o.job].Weight
			c.open = taken.open
		} else {
			taken.flags = c.flags.Union(o.flag)
		}
		next.skipping = r.keep(next.skipping, c)
		if taken.end <= o.Due {
			next.taking = r.keep(next.taking, taken)
		}
	}
	next.merged = mergeChoices(next.merged[:0], next.skipping, next.taking)
	return mergeChoices(layer[:0], next.merged, next.unflagged)
}

// keep bounds a choice, and appends it if it may beat the incumbent.
func (r *rewards) keep(list []choice, c choice) []choice {
	c.bound = r.scale.Up(c.cost) + max(c.open-r.earned[c.end/r.width], 0)
	if c.cost >= r.Upper || r.scale.Down(c.bound) >= r.Upper {
		return list
	}
	return append(list, c)
}

// jobsOn returns the jobs up to a link, in machine order.
func jobsOn(trail []link, last int32) (order []int) {
	for at := last; at != noLink; at = trail[at].parent {
		order = append(order, int(trail[at].job))
	}
	slices.Reverse(order)
	return order
}

// precedes is the order of a layer.
func (c *choice) precedes(other *choice) bool {
	return c.flags.Less(other.flags) || c.flags == other.flags && c.end < other.end
}

// mergeChoices drops each choice for which one with the same flags is no later and
// no dearer.
func mergeChoices(out, a, b []choice) []choice {
	for len(a) > 0 || len(b) > 0 {
		if len(a) == 0 || len(b) > 0 && b[0].precedes(&a[0]) {
			a, b = b, a
		}
		c := a[0]
		a = a[1:]
		if len(out) > 0 && out[len(out)-1].flags == c.flags {
			last := &out[len(out)-1]
			if last.cost <= c.cost {
				continue
			}
			if last.end == c.end {
				out = out[:len(out)-1]
			}
		}
		out = append(out, c)
	}
	return out
}
