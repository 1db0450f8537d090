package jobtable

import (
	"math"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/instance/schema"
)

var (
	totalLabels   = []string{"total", "totals", "grand total", "subtotal", "sum", "Σ", "summe", "gesamt", "soma", "suma", "somme", "total geral", "total general", "total général", "gesamtsumme", "gesamtergebnis"}
	averageLabels = []string{"average", "mean", "média", "promedio", "moyenne", "mittelwert", "durchschnitt"}
)

func isTotalLabel(text string) bool {
	same := func(word string) bool { return strings.EqualFold(strings.TrimSuffix(text, ":"), word) }
	return slices.ContainsFunc(totalLabels, same) || slices.ContainsFunc(averageLabels, same)
}

func isAverageLabel(text string) bool {
	return slices.Contains(averageLabels, strings.ToLower(strings.TrimSuffix(text, ":")))
}

// isTotal tells a row of totals or averages from a job of that name, which has
// every value and a time of its own.
func (t *jobTable) isTotal(r int, label string) bool {
	if len(t.jobs) == 0 || !isTotalLabel(label) {
		return false
	}
	for _, f := range []field{schema.ID, schema.Family, schema.Processing, schema.Due} {
		if c := t.column(f); c != nil && c.inTable() && t.grid.At(r, c.index) == "" {
			return true
		}
	}
	if !t.column(schema.Processing).inTable() {
		return true
	}
	var sum float64
	for _, job := range t.jobs {
		sum += t.roughTime(job)
	}
	if isAverageLabel(label) {
		sum /= float64(len(t.jobs))
	}
	// The sheet may have rounded what it shows.
	return math.Abs(t.roughTime(r)-sum) <= sum/50
}

// roughTime reads a row's processing time before the decimal mark is known.
func (t *jobTable) roughTime(r int) float64 {
	p := t.column(schema.Processing)
	readings, _ := readCell(t.grid.At(r, p.index), p.clock)
	return readings.either(t.grid.Separator == ';').Float()
}
