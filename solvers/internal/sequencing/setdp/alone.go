package setdp

import (
	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
)

// alone bounds a sum by letting each job that is left end as soon as it can, with one
// changeover to each family that is required. It needs no preparation.
type alone struct{ *space.Space }

// mostAlone is the most jobs for which it is worth a time linear in them for each label.
const mostAlone = 48

// NewBound implements space.Relaxation.
func (r alone) NewBound() space.Bound {
	return &aloneBound{Space: r.Space, required: make([]bool, r.Shop.Families)}
}

type aloneBound struct {
	*space.Space
	left []int
	// required marks the families with a required job left, which cost entries in all.
	required []bool
	entries  int64
}

func (b *aloneBound) Enter(left jobset.Wide) (steps int) {
	b.left = b.left[:0]
	b.entries = 0
	clear(b.required)
	for j := range left.Members() {
		b.left = append(b.left, j)
		family := b.Shop.Jobs[j].Family
		if b.Required.Has(j) && !b.required[family] {
			b.required[family] = true
			b.entries += b.EntryCost[family]
		}
	}
	return 8 * len(b.left) * len(b.left)
}

func (b *aloneBound) After(j int, end int64) int64 {
	s := b.Shop
	cost := b.entries
	if family := s.Jobs[j].Family; b.required[family] {
		cost -= b.EntryCost[family]
	}
	reach := b.Reach[b.Class[j]]
	for _, k := range b.left {
		if k != j {
			soonest := max(min(end+reach[k], s.Horizon)+s.Jobs[k].Time, b.Earliest[k])
			cost += min(s.LeastPenaltyFrom(k, soonest), b.Skip[k])
		}
	}
	return b.Scaled(cost)
}
