package instance

import (
	"strings"
	"testing"

	"github.com/schedbench/schedbench/problems"
)

// A revenue of 88.85 out of 110 was published as the optimum, to two decimals.
func TestRoundedRevenue(t *testing.T) {
	terms := Terms{Offset: 110_000, Maximised: true, Tolerance: 10}
	published := terms.Cost(88_850)
	item := Item{Terms: terms, CostDecimals: 3, BestKnown: new(published + 10), KnownBound: new(published - 10)}
	for _, c := range []struct {
		revenue int64
		order   int
		fault   string
	}{
		{88_839, 1, "is optimal, but"},
		{88_840, 0, ""},
		{88_857, 0, ""},
		{88_860, 0, ""},
		{88_861, -1, "revenue 88.861 beats the published bound 88.85"},
	} {
		cost := terms.Cost(c.revenue)
		if order := terms.Compare(cost, *item.BestKnown); order != c.order || terms.Value(cost) != c.revenue {
			t.Errorf("%+v: order %d, value %d", c, order, terms.Value(cost))
		}
		err := item.checkPublished(problems.Solution{Status: problems.StatusOptimal, Objective: cost, LowerBound: cost})
		if (err == nil) != (c.fault == "") || err != nil && !strings.Contains(err.Error(), c.fault) {
			t.Errorf("%+v: %v", c, err)
		}
	}
}
