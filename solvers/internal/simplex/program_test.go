package simplex

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// covering is a random program in which each row needs at least 1 from its columns.
type covering struct {
	Program
	random *rand.Rand
	own    []*Column
}

func (c *covering) some(count int) []int { return c.random.Perm(count)[:min(count, 4)] }

func (c *covering) change() {
	switch c.random.IntN(5) {
	case 0:
		var rows []*Row
		for _, k := range c.some(len(c.rows)) {
			rows = append(rows, c.rows[k])
		}
		c.own = append(c.own, c.AddColumn(float64(c.random.IntN(5))/8, rows))
	case 1, 2:
		var columns []*Column
		for _, k := range c.some(len(c.own)) {
			columns = append(columns, c.own[k])
		}
		c.AddRow(columns, 1000)
	case 3:
		bounds := [][2]float64{{0, 0}, {0, 1}, {1, 1}}[c.random.IntN(3)]
		c.Confine(c.own[c.random.IntN(len(c.own))], bounds[0], bounds[1])
	case 4:
		if k := slices.IndexFunc(c.rows, (*Row).IsLoose); k >= 0 && c.random.IntN(3) == 0 {
			c.Remove([]*Row{c.rows[k]}, nil)
		}
	}
}

// audit returns the Lagrangian bound of the prices, and the most that a row or a bound is missed by.
func (c *covering) audit() (dualValue, worst float64) {
	for _, row := range c.rows {
		dualValue += max(c.Price(row), 0)
		missing := 1.0
		for _, column := range row.columns {
			if column != row.slack {
				missing -= column.value
			}
		}
		worst = max(worst, missing)
	}
	for _, column := range c.own {
		reduced := column.cost
		for _, row := range column.rows {
			reduced -= max(c.Price(c.rows[row]), 0)
		}
		dualValue += min(reduced*column.lower, reduced*column.upper)
		worst = max(worst, column.lower-column.value, column.value-column.upper)
	}
	return dualValue, worst
}

// A feasible solution that costs what the prices are worth is optimal.
func TestPricesCertifyEachOutcome(t *testing.T) {
	const limit, tolerance = 100, 1e-6
	outcomes := map[Outcome]int{}
	for seed := range uint64(60) {
		c := &covering{random: rand.New(rand.NewPCG(seed, 0))}
		for range 12 {
			c.own = append(c.own, c.AddColumn(c.random.Float64(), nil))
		}
		for step := range 80 {
			c.change()
			if step%7 == 0 {
				c.refresh()
			}
			outcome := c.Solve(limit, 1000)
			outcomes[outcome]++
			if outcome == Optimal {
				c.Try(c.own[step%len(c.own)], limit, 5)
			}
			dualValue, worst := c.audit()
			isOptimal := worst < tolerance && math.Abs(dualValue-c.Objective()) < tolerance
			if outcome == Unfinished || outcome == Optimal && !isOptimal || outcome == Exceeded && dualValue < limit-tolerance {
				t.Fatalf("seed %d, step %d: outcome %d with cost %g, prices worth %g and a miss of %g", seed, step, outcome, c.Objective(), dualValue, worst)
			}
		}
	}
	if outcomes[Optimal] == 0 || outcomes[Exceeded] == 0 {
		t.Errorf("the outcomes are only %v", outcomes)
	}
}
