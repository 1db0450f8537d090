package minplus

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAllWaysAgree(t *testing.T) {
	const rows, stride = 12, 2 * Lanes
	r := rand.New(rand.NewPCG(1, 2))
	value := func() int32 { return r.Int32N(1<<27) - 1<<26 }
	for range 200 {
		table := make([]int32, rows*stride)
		for i := range table {
			table[i] = value()
		}
		p := Program{Ceiling: 1 << 25, Reach: len(table) - Lanes}
		for row := int32(1); row < rows; row++ {
			term := func() Term { return Term{r.Int32N(row)*stride + r.Int32N(2)*Lanes, value()} }
			step := Step{Out: row * stride, Add: Term{Cost: value()}, First: int32(len(p.Terms)), Count: 1 + r.Int32N(5)}
			for range step.Count {
				p.Terms = append(p.Terms, term())
			}
			p.Steps = append(p.Steps, step)
		}
		fast, inGo := slices.Clone(table), slices.Clone(table)
		p.RunLanes(fast)
		p.runLanesInGo(inGo)
		for lane := range Lanes {
			p.Run(table[lane:])
		}
		if !slices.Equal(fast, table) || !slices.Equal(inGo, table) {
			t.Fatalf("cell by cell: %v\nby lanes: %v\nin Go: %v", table, fast, inGo)
		}
	}
}
