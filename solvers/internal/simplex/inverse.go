package simplex

import (
	"math"
	"slices"
)

// negligible is the size below which an entry is rounding error.
const negligible = 1e-10

// basis has a variable at each position, and the inverse of their matrix in full.
type basis struct {
	basic []*Column
	// inverse is indexed by position and row.
	inverse [][]float64
	// norms has the squared length of the inverse at each position.
	norms []float64
	// changed marks the positions at which the inverse differs from the last copy.
	changed []bool
}

func (b *basis) copyFrom(other *basis) {
	size := len(other.basic)
	b.basic = append(b.basic[:0], other.basic...)
	b.norms = append(b.norms[:0], other.norms...)
	for len(b.inverse) < size {
		b.inverse = append(b.inverse, nil)
	}
	for position, line := range other.inverse {
		b.inverse[position] = append(b.inverse[position][:0], line...)
	}
	clear(other.changed)
}

func (b *basis) restore(saved *basis) {
	copy(b.basic, saved.basic)
	copy(b.norms, saved.norms)
	for position, changed := range b.changed {
		if changed {
			copy(b.inverse[position], saved.inverse[position])
		}
	}
	clear(b.changed)
}

// border extends the basis by the slack of a last row.
func (p *Program) border(slack *Column, columns []*Column) {
	line := make([]float64, len(p.rows))
	line[len(line)-1] = 1
	for _, c := range columns {
		if !c.IsBasic() {
			continue
		}
		for row, entry := range p.inverse[c.position] {
			line[row] -= entry
		}
		p.Steps += len(line)
	}
	for position := range p.inverse {
		p.inverse[position] = append(p.inverse[position], 0)
	}
	p.basic = append(p.basic, slack)
	p.inverse = append(p.inverse, line)
	p.norms = append(p.norms, squaredLength(line))
	p.changed = append(p.changed, true)
	p.Steps += 10 * len(line)
}

// shrink takes the removed slacks, and their rows, out of the basis.
func (p *Program) shrink() {
	var rows []int
	for index, row := range p.rows {
		if !row.slack.removed {
			rows = append(rows, index)
		}
	}
	size := 0
	for position, c := range p.basic {
		if c.removed {
			continue
		}
		line := p.inverse[position]
		for index, old := range rows {
			line[index] = line[old]
		}
		c.position = size
		p.basic[size] = c
		p.inverse[size] = line[:len(rows)]
		p.norms[size] = p.norms[position]
		size++
	}
	p.basic = p.basic[:size]
	p.inverse = p.inverse[:size]
	p.norms = p.norms[:size]
	p.changed = p.changed[:size]
	p.Steps += size * size
}

func squaredLength(line []float64) (sum float64) {
	for _, entry := range line {
		sum += float64(entry * entry)
	}
	return sum
}

// express writes a column in terms of the basis. The result lasts until the next call.
func (p *Program) express(c *Column) []float64 {
	p.direction = p.direction[:0]
	for _, line := range p.inverse {
		var sum float64
		for _, row := range c.rows {
			sum += line[row]
		}
		p.direction = append(p.direction, sum)
	}
	p.Steps += len(p.inverse) * (4 + 2*len(c.rows))
	return p.direction
}

// move changes a variable outside the basis, and those within to suit.
func (p *Program) move(c *Column, direction []float64, change float64) {
	c.value += change
	for position, rate := range direction {
		p.basic[position].value -= float64(rate * change)
	}
}

// exchange puts a column, expressed as a direction, at a position of the basis.
func (p *Program) exchange(position int, c *Column, direction []float64) {
	pivotLine := p.inverse[position]
	p.support = p.support[:0]
	for row, entry := range pivotLine {
		pivotLine[row] = 0
		if math.Abs(entry) > negligible {
			pivotLine[row] = entry / direction[position]
			p.support = append(p.support, int32(row))
		}
	}
	norm := squaredLength(pivotLine)
	for other, rate := range direction {
		if other == position || math.Abs(rate) <= negligible {
			continue
		}
		product := subtract(p.inverse[other], pivotLine, p.support, rate)
		p.norms[other] = max(p.norms[other]+float64(rate*(float64(rate*norm)-float64(2*product))), 1e-4)
		p.changed[other] = true
		p.Steps += 10 + 5*len(p.support)/2
	}
	p.norms[position] = norm
	p.changed[position] = true
	p.basic[position].position = nonbasic
	p.basic[position] = c
	c.position = position
	p.Steps += 5 * len(direction)
}

// subtract takes a multiple of a sparse line from another, and returns their scalar product before.
func subtract(line, sparse []float64, support []int32, times float64) (product float64) {
	sparse = sparse[:len(line)]
	for _, row := range support {
		product += float64(line[row] * sparse[row])
		line[row] -= float64(times * sparse[row])
	}
	return product
}

// refresh computes the inverse, the prices and the values anew, to shed rounding errors.
// A column that depends on the others gives way to a slack.
func (p *Program) refresh() {
	wanted := slices.Clone(p.basic)
	stays := make([]bool, len(p.rows))
	for index, row := range p.rows {
		stays[index] = row.IsLoose()
	}
	for _, c := range wanted {
		c.position = nonbasic
	}
	for index, row := range p.rows {
		clear(p.inverse[index])
		p.inverse[index][index] = 1
		p.basic[index] = row.slack
		row.slack.position = index
	}
	for _, c := range wanted {
		if c.IsBasic() {
			continue
		}
		direction := p.express(c)
		best, largest := nonbasic, pivotTolerance
		for position, rate := range direction {
			if !stays[position] && math.Abs(rate) > largest {
				best = position
				largest = math.Abs(rate)
			}
		}
		if best != nonbasic {
			p.exchange(best, c, direction)
			stays[best] = true
		}
	}
	p.reprice()
	p.revalue()
	p.age = 0
	p.Steps += 4 * len(p.rows) * len(p.rows)
}

func (p *Program) reprice() {
	prices := make([]float64, len(p.rows))
	for position, line := range p.inverse {
		p.norms[position] = squaredLength(line)
		for row, entry := range line {
			prices[row] += float64(p.basic[position].cost * entry)
		}
	}
	for _, c := range p.columns {
		c.reduced = 0
		if c.IsBasic() {
			continue
		}
		c.reduced = c.cost
		for _, row := range c.rows {
			c.reduced -= prices[row]
		}
	}
}

func (p *Program) revalue() {
	rest := slices.Repeat([]float64{1}, len(p.rows))
	for _, c := range p.columns {
		if c.IsBasic() {
			continue
		}
		c.value = c.cheaperBound()
		for _, row := range c.rows {
			rest[row] -= c.value
		}
	}
	for position, c := range p.basic {
		c.value = 0
		for row, entry := range p.inverse[position] {
			c.value += float64(entry * rest[row])
		}
	}
}
