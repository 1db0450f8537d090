package published

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/analysis/stat"
	"github.com/schedbench/schedbench/internal/table"
)

// leastSample is the fewest instances from which a spread is estimated.
const leastSample = 5

// result is one figure at one size. A number that does not exist is NaN.
type result struct {
	count int
	ours  stat.Estimate
	paper float64
	// from and to enclose the figure over all instances, and open says that ours misses some of those.
	from, to float64
	open     bool
	// p is the test's own p-value, and adjusted is corrected for all the tests.
	p, adjusted float64
	// verdict is empty where the paper has no figure.
	verdict table.Cell
	reason  string
}

func (r *replica) judge() {
	var tested []*result
	var ps []float64
	for _, row := range r.rows {
		row.results = make([]result, len(r.Figures))
		for i, f := range r.Figures {
			if row.results[i] = r.measure(row, f); !math.IsNaN(row.results[i].p) {
				tested, ps = append(tested, &row.results[i]), append(ps, row.results[i].p)
			}
		}
	}
	for i, p := range stat.Holm(ps) {
		if tested[i].adjusted, tested[i].verdict = p, consistent; p < stat.Alpha {
			tested[i].verdict = differs
		}
	}
}

func (r *replica) measure(row *row, f Figure) result {
	m, nan := measures[f.Measure], math.NaN()
	var values []float64
	ran := 0
	for _, in := range row.instances {
		if x := m.of(r, row.size, in); !math.IsNaN(x) {
			values = append(values, x)
		}
		if in.Outcome(r.solver) != nil {
			ran++
		}
	}
	res := result{count: len(values), ours: stat.Mean(values), paper: nan, p: nan, adjusted: nan}
	test := stat.MeanP
	if f.Max {
		res.ours, test = stat.Estimate{Value: stat.Max(values), Margin: nan}, stat.MaxP
	}
	if m.covers == "" {
		res.ours.Margin = nan // a share has no such interval
	}
	if m.between != nil {
		r.enclose(&res, row, f)
	}
	column := slices.Index(r.Size.Values, row.size)
	if column < 0 || f.Values[column] == nil {
		return res
	}
	res.paper, res.verdict = *f.Values[column], notComparable
	switch {
	case len(r.departures()) > 0:
		res.reason = "other parameters"
	case m.rests == onPeer:
		res.reason = "another solver"
	case m.rests == onMachine:
		res.reason = "another machine"
	case len(values) < ran:
		// The instances left out are the hard ones, so the rest are no fair sample.
		res.reason = "some instances left out"
	case len(values) < leastSample:
		res.reason = "too few instances"
	default:
		if res.p = test(values, stat.Printed{Value: res.paper, Decimals: f.Decimals, Sample: r.Sample}); math.IsNaN(res.p) {
			res.reason = "no spread to test with"
		}
	}
	return res
}

func (r *replica) enclose(res *result, row *row, f Figure) {
	var lows, highs []float64
	for _, in := range row.instances {
		if low, high := measures[f.Measure].between(r, in); !math.IsNaN(low) {
			lows, highs = append(lows, low), append(highs, high)
		}
	}
	res.from, res.to, res.open = stat.Mean(lows).Value, stat.Mean(highs).Value, res.count < len(lows)
	if f.Max {
		res.from, res.to = stat.Max(lows), stat.Max(highs)
	}
}

// conclude counts the verdicts and names each figure that differs.
func (r *replica) conclude(c *Comparison, title string) {
	count := map[table.Cell]int{}
	var reasons, different []string
	for i, f := range r.Figures {
		for _, row := range r.rows {
			res := row.results[i]
			count[res.verdict]++
			if res.reason != "" && !slices.Contains(reasons, res.reason) {
				reasons = append(reasons, res.reason)
			}
			if res.verdict == differs {
				ours := fmt.Sprintf("%.*f", f.Decimals, res.ours.Value)
				if !f.Max {
					ours += fmt.Sprintf(" ± %.*f", f.Decimals, res.ours.Margin)
				}
				different = append(different, fmt.Sprintf("%s at %s = %g differs: %s here, %.*f in the paper.",
					f.Label, r.Size.Label, row.size, ours, f.Decimals, res.paper))
			}
		}
	}
	why := ""
	if len(reasons) > 0 {
		why = " (" + strings.Join(reasons, ", ") + ")"
	}
	c.say(table.Plain, "%s: %s consistent with the paper, %s, and %s not comparable%s.", title,
		counted(count[consistent], "figure is", "figures are"), counted(count[differs], "differs", "differ"), counted(count[notComparable], "is", "are"), why)
	for _, sentence := range different {
		c.say(table.Bad, "%s", sentence)
	}
	if departures := r.departures(); len(departures) > 0 {
		c.say(table.Warn, "This is not the paper's testbed: %s.", strings.Join(departures, "; "))
	}
}

// counted puts a number before the words that agree with it.
func counted(n int, singular, plural string) string {
	if n == 1 {
		return "1 " + singular
	}
	return fmt.Sprintf("%d %s", n, plural)
}
