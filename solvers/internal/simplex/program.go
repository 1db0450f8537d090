// Package simplex solves the linear programs of a branch and cut: all coefficients and
// right-hand sides are 1, and all variables have two bounds. So every basis is dual
// feasible, and the dual simplex method goes on from it after any change.
//
// It works in floating point and proves nothing: a caller takes its prices and computes
// a bound from them in integers. Costs should be of the order of 1 or less.
//
// This file changes a program, pivot.go solves it, and inverse.go keeps the basis.
package simplex

import "slices"

// nonbasic is the position of a variable outside the basis.
const nonbasic = -1

// Column is a variable.
type Column struct {
	state
	cost float64
	rows []int32
	// entry is its coefficient in the pivot row.
	entry   float64
	removed bool
}

// state is the part of a Column that a trial changes.
type state struct {
	lower, upper, value, reduced float64
	position                     int
}

// Value is that of the present basic solution.
func (c *Column) Value() float64 { return c.value }

// IsBasic reports whether the column is in the basis.
func (c *Column) IsBasic() bool { return c.position != nonbasic }

// Row is a constraint: its columns and its slack add up to 1.
type Row struct {
	slack   *Column
	columns []*Column
	index   int
}

// IsLoose reports whether the basis does without the row.
func (r *Row) IsLoose() bool { return r.slack.IsBasic() }

// Program is a linear program to minimise, with a basis. The zero Program is empty.
type Program struct {
	// Steps counts work in about nanoseconds, for the caller to take and reset.
	Steps int

	rows []*Row
	// columns includes the slacks.
	columns []*Column
	basis
	// ray is the step that takes the prices of an infeasible program past the limit.
	ray []float64
	// age counts the pivots since the inverse was computed afresh.
	age int

	saved       basis
	savedStates []state
	direction   []float64
	support     []int32
	touched     []*Column
}

// AddRow requires some columns to add up to at least 1, and at most so much.
func (p *Program) AddRow(columns []*Column, most float64) *Row {
	index := len(p.rows)
	slack := &Column{state: state{lower: 1 - most, value: 1, position: index}}
	row := &Row{slack: slack, columns: append(slices.Clone(columns), slack), index: index}
	p.rows = append(p.rows, row)
	p.columns = append(p.columns, slack)
	for _, c := range columns {
		slack.value -= c.value
	}
	for _, c := range row.columns {
		c.rows = append(c.rows, int32(index))
	}
	p.border(slack, columns)
	return row
}

// AddColumn adds a variable from 0 to 1.
func (p *Program) AddColumn(cost float64, rows []*Row) *Column {
	c := &Column{state: state{reduced: cost, position: nonbasic}, cost: cost}
	for _, row := range rows {
		c.rows = append(c.rows, int32(row.index))
		c.reduced += row.slack.reduced
		row.columns = append(row.columns, c)
	}
	p.columns = append(p.columns, c)
	p.Confine(c, 0, 1)
	return c
}

// Confine sets the bounds of a variable.
func (p *Program) Confine(c *Column, lower, upper float64) {
	if c.lower == lower && c.upper == upper {
		return
	}
	c.lower = lower
	c.upper = upper
	if !c.IsBasic() && c.cheaperBound() != c.value {
		p.move(c, p.express(c), c.cheaperBound()-c.value)
		c.value = c.cheaperBound()
	}
}

func (c *Column) cheaperBound() float64 {
	if c.reduced < -dualTolerance || c.reduced <= dualTolerance && c.value == c.upper {
		return c.upper
	}
	return c.lower
}

// Remove takes loose rows, and columns that are not basic.
func (p *Program) Remove(rows []*Row, columns []*Column) {
	for _, c := range columns {
		p.Confine(c, 0, 0)
		c.removed = true
	}
	for _, row := range rows {
		row.slack.removed = true
	}
	p.shrink()
	isRemoved := func(c *Column) bool { return c.removed }
	p.rows = slices.DeleteFunc(p.rows, func(r *Row) bool { return r.slack.removed })
	p.columns = slices.DeleteFunc(p.columns, isRemoved)
	for _, c := range p.columns {
		c.rows = c.rows[:0]
	}
	for index, row := range p.rows {
		row.index = index
		row.columns = slices.DeleteFunc(row.columns, isRemoved)
		for _, c := range row.columns {
			c.rows = append(c.rows, int32(index))
		}
		p.Steps += 5 * len(row.columns)
	}
}

// Objective is the cost of the basic solution, which only rises as the program is solved.
func (p *Program) Objective() (cost float64) {
	for _, c := range p.columns {
		cost += float64(c.cost * c.value)
	}
	p.Steps += len(p.columns)
	return cost
}

// Price is the dual value of a row, as the last Solve left it.
func (p *Program) Price(row *Row) float64 {
	if row.index < len(p.ray) {
		return p.ray[row.index] - row.slack.reduced
	}
	return -row.slack.reduced
}

// Try returns the objectives, up to a limit, after so many pivots with a variable at 0
// and at 1. It leaves the program as it was.
func (p *Program) Try(c *Column, limit float64, pivots int) (objectives [2]float64) {
	p.saved.copyFrom(&p.basis)
	p.savedStates = p.savedStates[:0]
	for _, each := range p.columns {
		p.savedStates = append(p.savedStates, each.state)
	}
	age := p.age
	for value := range objectives {
		p.Confine(c, float64(value), float64(value))
		objectives[value] = limit
		if p.iterate(limit, pivots) != Exceeded {
			objectives[value] = p.Objective()
		}
		p.restore(&p.saved)
		for k, each := range p.columns {
			each.state = p.savedStates[k]
		}
	}
	p.age = age
	p.ray = p.ray[:0]
	p.Steps += len(p.rows)*len(p.rows) + 8*len(p.columns)
	return objectives
}
