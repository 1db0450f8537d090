package setupcost

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// randomPacking has two families of five nodes, and multipliers that make some
// arcs pay.
func randomPacking(r *rand.Rand, sideRoom int64) (p packing, multipliers []float64) {
	const horizon = 24
	p.tables = newTables([]int32{0, 0, 0, 0, 0, 1, 1, 1, 1, 1}, horizon, sideRoom)
	for range 12 {
		first, from, length := 5*r.Int32N(2), r.Int32N(4), r.Int32N(6)
		earliest := length + r.Int32N(8)
		p.arcs = append(p.arcs, arc{first + from, first + from + 1 + r.Int32N(4-from), length, earliest, min(earliest+r.Int32N(16), horizon)})
	}
	for range p.mu {
		multipliers = append(multipliers, float64(r.IntN(16))/4)
	}
	return p, multipliers
}

// eachPacking visits every packing in which a family's arcs only go forwards, with the end of each arc.
func eachPacking(p *packing, visit func(arcs []arc, ends []int32, cost int64)) {
	var extend func(next int, arcs []arc, ends []int32, now int32, cost int64)
	extend = func(next int, arcs []arc, ends []int32, now int32, cost int64) {
		for i, a := range p.arcs[next:] {
			overlaps := func(b arc) bool { return p.nodeFamily[b.to] == p.nodeFamily[a.to] && b.to > a.from }
			if end := now + a.length; a.earliest <= end && end <= a.latest && !slices.ContainsFunc(arcs, overlaps) {
				visit(append(arcs, a), append(ends, end), cost+p.cost(a))
				extend(next+i+1, append(arcs, a), append(ends, end), end, cost+p.cost(a))
			}
		}
	}
	extend(0, nil, nil, 0, 0)
}

func TestSideTablesKeepTheBoundValid(t *testing.T) {
	r, stronger := rand.New(rand.NewPCG(10, 0)), 0
	for i := range 2000 {
		p, multipliers := randomPacking(r, []int64{1 << 20, 1 << 20, 600}[i%3])
		plain := packing{p.arcs, p.sibling()}
		plain.sideRoom = 0
		p.solve(multipliers)
		plain.solve(multipliers)
		eachPacking(&p, func(arcs []arc, ends []int32, cost int64) {
			if bound := p.cheapestPacking(ends[len(ends)-1]); bound > cost {
				t.Fatalf("case %d: %v costs %d, below the bound %d", i, arcs, cost, bound)
			}
		})
		for end := range p.lastTime + 1 {
			if p.cheapestPacking(end) < plain.cheapestPacking(end) {
				t.Fatalf("case %d: side tables lower the bound at %d", i, end)
			} else if p.cheapestPacking(end) > plain.cheapestPacking(end) {
				stronger++
			}
		}
	}
	if stronger < 1000 {
		t.Errorf("side tables raise only %d bounds", stronger)
	}
}

func TestTrimKeepsPackingsWithinBudget(t *testing.T) {
	r, removed := rand.New(rand.NewPCG(11, 0)), 0
	for i := range 2000 {
		p, multipliers := randomPacking(r, 1<<20)
		whole, within := packing{slices.Clone(p.arcs), p.tables}, budget{4 + r.Int32N(10), r.Int64N(4 * unit)}
		p.solve(multipliers)
		p.trimWindows(slices.Values([]budget{within}))
		removed += whole.cells() - p.cells()
		eachPacking(&whole, func(arcs []arc, ends []int32, cost int64) {
			for k, a := range arcs {
				allows := func(b arc) bool {
					return b.from == a.from && b.to == a.to && b.length == a.length && b.earliest <= ends[k] && ends[k] <= b.latest
				}
				if ends[len(ends)-1] == within.end && cost <= within.cost && !slices.ContainsFunc(p.arcs, allows) {
					t.Fatalf("case %d: %v can no longer end at %d", i, a, ends[k])
				}
			}
		})
	}
	if removed == 0 {
		t.Error("nothing was trimmed")
	}
}
