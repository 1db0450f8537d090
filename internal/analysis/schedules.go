package analysis

import (
	"context"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/stored"
	"github.com/schedbench/schedbench/problems"
)

// BestSchedules visits the stored schedule of each instance's cheapest run, where
// there is one. It reads the directories once.
func (d *Dataset) BestSchedules(ctx context.Context, instances []*Instance, visit func(*Instance, *Directory, stored.Schedule)) error {
	waiting := waitFor(instances)
	isBest := func(head stored.Head) bool {
		return ctx.Err() == nil && len(waiting.servedBy(head)) > 0
	}
	for _, dir := range d.Dirs {
		if len(waiting.twins) == 0 {
			break
		}
		err := stored.Schedules(dir.Path, isBest, func(s stored.Schedule) error {
			for _, in := range waiting.servedBy(s.Head) {
				visit(in, dir, s)
				delete(waiting.twins, in.facts.content)
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

// waitingList holds the instances whose best schedule is still to be found.
type waitingList struct {
	// twins are instances of the same content, which one schedule serves.
	twins map[content][]*Instance
	// kinds are their problems. A stored schedule does not name its own, so each is tried.
	kinds []problems.Kind
}

func waitFor(instances []*Instance) waitingList {
	w := waitingList{twins: map[content][]*Instance{}}
	for _, in := range instances {
		if in.facts.best == unknown {
			continue
		}
		w.twins[in.facts.content] = append(w.twins[in.facts.content], in)
		w.kinds = appendNew(w.kinds, in.Origin.Problem)
	}
	return w
}

// servedBy returns the waiting instances of which the stored schedule is a best one.
func (w waitingList) servedBy(head stored.Head) []*Instance {
	for _, kind := range w.kinds {
		twins := w.twins[contentOf(kind, head.InstanceHash)]
		if len(twins) == 0 {
			continue
		}
		best := decimal.Format(twins[0].facts.best, int(twins[0].Decimals))
		if string(head.Objective) == best {
			return twins
		}
	}
	return nil
}
