package tour

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/simplex"
)

const (
	// one is the scaled cost that the linear program takes as 1.
	one = 1 << costBits
	// trace is the least value of an arc that counts as used.
	trace = 1e-5
	// nearest is the number of arcs out of each stop that the program starts with.
	nearest = 5
	// A cut or an arc leaves the program when it has been of no use for so many rounds.
	cutPatience, arcPatience = 8, 100
)

// program is the linear relaxation, over those arcs and cuts that have been of use lately.
type program struct {
	simplex.Program
	*graph
	leaving, entering []*simplex.Row
	columns           []*column
	rows              []*row
	holds             [][]bool
	// Each cost gets a random part of the noise, as ties make the simplex method stall.
	noise  float64
	random *rand.Rand
}

type column struct {
	arc
	*simplex.Column
	idle int
	// gains has what splitting on the arc did to the objective of each child, if tried.
	gains [2]float64
	tried int
}

type row struct {
	*cut
	*simplex.Row
	idle int
}

func newProgram(g *graph, incumbent []int) *program {
	p := &program{graph: g, holds: square[bool](g.stops), random: rand.New(rand.NewPCG(1, 1))}
	p.noise = max(float64(g.scale.Up(g.unit))/one/float64(20*g.stops), 1e-10)
	for range g.stops {
		p.leaving = append(p.leaving, p.AddRow(nil, 1))
		p.entering = append(p.entering, p.AddRow(nil, 1))
	}
	tail := g.depot
	for _, head := range append(slices.Clone(incumbent), g.depot) {
		if slices.Contains(g.heads[tail], head) {
			p.addArc(arc{tail, head})
		}
		tail = head
	}
	for i, costs := range g.cost {
		heads := slices.Clone(g.heads[i])
		p.random.Shuffle(len(heads), func(a, b int) { heads[a], heads[b] = heads[b], heads[a] })
		slices.SortStableFunc(heads, func(j, k int) int { return cmp.Compare(costs[j], costs[k]) })
		for _, j := range heads[:min(nearest, len(heads))] {
			p.addArc(arc{i, j})
		}
		p.Steps += core.SortSteps(len(heads))
	}
	return p
}

func (p *program) addArc(a arc) {
	if p.holds[a.tail][a.head] {
		return
	}
	rows := []*simplex.Row{p.leaving[a.tail], p.entering[a.head]}
	for _, r := range p.rows {
		if r.has(a) {
			rows = append(rows, r.Row)
		}
	}
	cost := float64(float64(p.cost[a.tail][a.head])/one) + float64(p.noise*p.random.Float64())
	p.columns = append(p.columns, &column{arc: a, Column: p.AddColumn(cost, rows)})
	p.holds[a.tail][a.head] = true
	p.Steps += 300 + 5*len(p.rows)
}

// addCuts reports whether the solution breaks any that there is room for.
func (p *program) addCuts(thorough bool) bool {
	cuts, steps := separate(p.graph, p.solution(), min(10+p.stops/4, cutsFor(p.stops)-len(p.rows)), thorough)
	var members []*simplex.Column
	for _, c := range cuts {
		members = members[:0]
		for _, col := range p.columns {
			if c.has(col.arc) {
				members = append(members, col.Column)
			}
		}
		p.rows = append(p.rows, &row{cut: c, Row: p.AddRow(members, float64(p.stops))})
	}
	p.Steps += steps + 8*len(cuts)*len(p.columns)
	return len(cuts) > 0
}

func (p *program) solution() (shares []share) {
	for _, c := range p.columns {
		if c.Value() > trace {
			shares = append(shares, share{c.arc, c.Value()})
		}
	}
	return shares
}

// readPrices rounds the dual solution, and confines it to where any values are safe.
func (p *program) readPrices(into *prices) {
	// Adding a constant to all the prices of entering changes no bound.
	base := p.Price(p.entering[p.depot])
	for j, r := range p.entering {
		into.enter[j] = scaled(p.Price(r) - base)
	}
	into.cuts = into.cuts[:0]
	for _, r := range p.rows {
		if price := scaled(p.Price(r.Row)); price > 0 {
			into.cuts = append(into.cuts, pricedCut{r.cut, price})
		}
	}
}

func scaled(price float64) int64 { return min(max(core.Truncate(price*one), -dearest), dearest) }

// addArcs adds for each stop the allowed arc that the prices favour most, if it beats the
// program's own. It reports whether there was any.
func (p *program) addArcs(at *prices, heads [][]int) bool {
	const roundingError = one >> 33
	base := p.Price(p.entering[p.depot])
	var arcs []arc
	for i, reduced := range at.reduced {
		best := none
		least := scaled(p.Price(p.leaving[i])+base) - at.leave[i] - roundingError
		for _, j := range heads[i] {
			if reduced[j] < least && !p.holds[i][j] {
				best = j
				least = reduced[j]
			}
		}
		if best != none {
			arcs = append(arcs, arc{i, best})
		}
		p.Steps += 2 * len(heads[i])
	}
	for _, a := range arcs {
		p.addArc(a)
	}
	return len(arcs) > 0
}

// tidy ages the cuts and arcs, and removes the old ones once they are many.
func (p *program) tidy() {
	var rows []*simplex.Row
	for _, r := range p.rows {
		r.idle++
		if !r.IsLoose() {
			r.idle = 0
		}
		if r.idle > cutPatience {
			rows = append(rows, r.Row)
		}
	}
	var columns []*simplex.Column
	for _, c := range p.columns {
		c.idle++
		if c.IsBasic() || c.Value() > 0 {
			c.idle = 0
		}
		if c.idle > arcPatience {
			columns = append(columns, c.Column)
		}
	}
	p.Steps += 5 * len(p.columns)
	if len(rows) <= len(p.rows)/8 && len(columns) <= len(p.columns)/4 {
		return
	}
	p.Remove(rows, columns)
	for _, c := range p.columns {
		p.holds[c.tail][c.head] = c.idle <= arcPatience
	}
	p.rows = slices.DeleteFunc(p.rows, func(r *row) bool { return r.idle > cutPatience })
	p.columns = slices.DeleteFunc(p.columns, func(c *column) bool { return c.idle > arcPatience })
}
