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
	// last indexes the trail, or is −1.
	last int32
}

const choiceBytes = 56

// choose makes a pass that keeps at most width choices.
func (r *rewards) choose(width int) error {
	if _, err := r.fill(); err != nil {
		return err
	}
	root := choice{cost: r.lost, last: -1}
	for _, reward := range r.multipliers.Values {
		root.open += reward
	}
	list := []choice{root}
	pass := beam.New[int64](width)
	var trail []link
	var flagged, skipping, taking, merged []choice
	for k, o := range r.sequence {
		r.pass(k)
		if !o.own && o.flag == (jobset.Set{}) {
			pass.Drop(0) // Without a flag the place cannot be taken, so the pass is no proof.
			continue
		}
		if err := r.Spend(32 * len(list)); err != nil {
			return err
		}
		if err := r.Meter.Fits(int64(len(trail)), 8*8); err != nil {
			return err
		}
		keep := func(to []choice, c choice) []choice {
			c.bound = r.scale.Up(c.cost) + max(c.open-r.earned[c.end/r.width], 0)
			if c.cost >= r.Upper || r.scale.Down(c.bound) >= r.Upper {
				return to
			}
			return append(to, c)
		}
		flagged = flagged[:0]
		skipping = skipping[:0]
		taking = taking[:0]
		for _, c := range list {
			switch {
			case !c.flags.Meets(o.flag):
			case o.own:
				c.flags = c.flags.Without(o.flag)
				flagged = keep(flagged, c)
				continue
			default:
				skipping = keep(skipping, c)
				continue
			}
			taken := c
			taken.end = max(c.end, o.Release) + o.Time
			taken.open = c.open - r.multipliers.Values[o.job]
			if o.own {
				c.cost += r.Shop.Jobs[o.job].Weight
				c.open = taken.open
			} else {
				taken.flags = c.flags.Union(o.flag)
			}
			skipping = keep(skipping, c)
			if taken.end <= o.Due {
				// Below −1 stands for a link that is made if the choice survives.
				taken.last = -3 - c.last
				taking = keep(taking, taken)
			}
		}
		merged = mergeChoices(merged[:0], skipping, taking)
		list = mergeChoices(list[:0], merged, flagged)
		list = beam.Narrow(pass, list, func(c *choice) int64 { return c.bound })
		for i := range list {
			if c := &list[i]; c.last < -1 {
				trail, c.last = append(trail, link{-3 - c.last, int32(o.job)}), int32(len(trail))
			}
		}
		r.States += int64(len(list))
	}
	if len(list) > 0 {
		// The last is the cheapest.
		var order []int
		for at := list[len(list)-1].last; at >= 0; at = trail[at].parent {
			order = append(order, int(trail[at].job))
		}
		slices.Reverse(order)
		r.OfferPrefix(order)
	}
	if !pass.Dropped() {
		r.Raise(r.Upper)
	}
	r.Raise(r.scale.Down(pass.LeastDropped()))
	return nil
}

// mergeChoices drops each choice for which one with the same flags is no later and
// no dearer.
func mergeChoices(out, a, b []choice) []choice {
	for len(a) > 0 || len(b) > 0 {
		if len(a) == 0 || len(b) > 0 && (b[0].flags.Less(a[0].flags) || b[0].flags == a[0].flags && b[0].end < a[0].end) {
			a, b = b, a
		}
		c := a[0]
		a = a[1:]
		if len(out) > 0 && out[len(out)-1].flags == c.flags {
			if last := &out[len(out)-1]; last.cost <= c.cost {
				continue
			} else if last.end == c.end {
				out = out[:len(out)-1]
			}
		}
		out = append(out, c)
	}
	return out
}

type link struct{ parent, job int32 }
