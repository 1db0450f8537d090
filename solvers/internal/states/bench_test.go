package states

import (
	"math/rand/v2"
	"testing"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/labels"
)

// BenchmarkHistory shows why a Trail stands beside labels.Store. It fills a knapsack
// with no bound to thin the lists, and reports the bytes that each takes to trace back.
func BenchmarkHistory(b *testing.B) {
	const items, capacity = 200, 50_000
	r := rand.New(rand.NewPCG(1, 1))
	var taken, left [items]Move
	for k := range items {
		taken[k].Time = 1 + r.Int64N(1000)
		left[k].Cost = taken[k].Time + 100
	}

	b.Run("trail", func(b *testing.B) {
		for b.Loop() {
			trail := NewTrail(core.NewMeter(b.Context(), core.Options{}), &Counts{}, 2)
			list, spare := List{{}}, List{}
			for k, take := range taken {
				take.Mark = trail.Mark(1)
				spare = Merge(spare, list, left[k], list.Until(capacity-take.Time), take)
				list, spare = spare, list
				if err := trail.EndStage(list); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(trail.saved*pathBytes), "history-B")
		}
	})

	b.Run("labels", func(b *testing.B) {
		const fresh Path = 1 << 32 // marks a state whose decision has no link yet
		for b.Loop() {
			var store labels.Store
			list, spare := List{{}}, List{}
			for k, take := range taken {
				take.Mark = fresh
				spare = Merge(spare, list, left[k], list.Until(capacity-take.Time), take)
				list, spare = spare, list
				for i, s := range list {
					if s.Path >= fresh {
						list[i].Path = Path(store.Add(labels.Ref(s.Path-fresh), k))
					}
				}
			}
			b.ReportMetric(float64(store.Bytes()), "history-B")
		}
	})
}
