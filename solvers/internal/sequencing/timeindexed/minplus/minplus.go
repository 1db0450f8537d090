// Package minplus runs a list of (min, +) steps over one table, on several adjacent
// cells at once. It is the inner loop of package timeindexed, which AVX2 makes some
// times faster. Every processor computes the same integers.
package minplus

// Lanes is the number of cells that RunLanes computes together.
const Lanes = 8

// Term is the table's value at an offset from the present cell, plus a cost.
type Term struct{ Offset, Cost int32 }

// Step writes, at the offset Out, the least of its terms plus the term Add, or the
// ceiling if that is less. Its terms are Count ≥ 1 of the program's, from First on.
type Step struct {
	Out          int32
	Add          Term
	First, Count int32
}

// Program is a list of steps. One may read what an earlier one wrote. Its owner sees to it
// that no sum overflows, and that every offset is at least 0 and at most Reach.
type Program struct {
	Steps   []Step
	Terms   []Term
	Ceiling int32
	Reach   int
}

// Part returns a program of the steps from first up to last, which it shares with p.
func (p *Program) Part(first, last int) Program {
	part := *p
	part.Steps = p.Steps[first:last]
	return part
}

// Run makes the steps for the cell at the start of the table.
func (p *Program) Run(table []int32) {
	for _, s := range p.Steps {
		terms := p.Terms[s.First:][:s.Count]
		least := table[terms[0].Offset] + terms[0].Cost
		for _, t := range terms[1:] {
			least = min(least, table[t.Offset]+t.Cost)
		}
		table[s.Out] = min(least+table[s.Add.Offset]+s.Add.Cost, p.Ceiling)
	}
}

// RunLanes makes each step for the first Lanes cells before the next.
func (p *Program) RunLanes(table []int32) {
	_ = table[p.Reach+Lanes-1] // The assembly checks no bounds.
	if len(p.Steps) > 0 {
		p.runLanes(table)
	}
}

func (p *Program) runLanesInGo(table []int32) {
	for _, s := range p.Steps {
		terms := p.Terms[s.First:][:s.Count]
		for half := 0; half < Lanes; half += 4 {
			// Four lanes stay in registers.
			cells := table[half:]
			x, cost := (*[4]int32)(cells[terms[0].Offset:]), terms[0].Cost
			a, b, c, d := x[0]+cost, x[1]+cost, x[2]+cost, x[3]+cost
			for _, t := range terms[1:] {
				x = (*[4]int32)(cells[t.Offset:])
				a, b, c, d = min(a, x[0]+t.Cost), min(b, x[1]+t.Cost), min(c, x[2]+t.Cost), min(d, x[3]+t.Cost)
			}
			x, cost = (*[4]int32)(cells[s.Add.Offset:]), s.Add.Cost
			out := (*[4]int32)(cells[s.Out:])
			out[0] = min(a+x[0]+cost, p.Ceiling)
			out[1] = min(b+x[1]+cost, p.Ceiling)
			out[2] = min(c+x[2]+cost, p.Ceiling)
			out[3] = min(d+x[3]+cost, p.Ceiling)
		}
	}
}
