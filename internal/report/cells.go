package report

import (
	"math"
	"strconv"
	"strings"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/table"
)

const (
	millisecond = 1e-3
	mebibyte    = 1 << 20
)

func ratioCell(x float64) table.Cell { return table.Fixed(x, 4) }

func millisCell(seconds float64) table.Cell { return table.Significant(seconds/millisecond, 3) }

// memoryCell is empty where the system measured nothing.
func memoryCell(bytes int64) table.Cell {
	if bytes == 0 {
		return table.Cell{}
	}
	return table.Fixed(float64(bytes)/mebibyte, 1)
}

// positiveCell shows a setting as it was typed, and nothing for 0.
func positiveCell(x float64) table.Cell {
	if !(x > 0) || math.IsInf(x, 0) {
		return table.Cell{}
	}
	mantissa, _, _ := strings.Cut(strconv.FormatFloat(x, 'e', 5, 64), "e")
	return table.Significant(x, uint8(max(len(strings.TrimRight(mantissa, "0"))-1, 1)))
}

// alertCell is a count that stands out unless it is 0.
func alertCell(count int, tone table.Tone) table.Cell {
	if count == 0 {
		tone = table.Plain
	}
	return table.Int(count).With(tone)
}

// againstCell says what the ratios were taken against.
func againstCell(r analysis.Ratios) table.Cell {
	var parts []string
	for kind, name := range [...]string{analysis.PublishedOptimum: "published", analysis.ProvenOptimum: "proven", analysis.LowerBound: "bound"} {
		if count := r.Against[kind]; count > 0 {
			parts = append(parts, strconv.Itoa(count)+" "+name)
		}
	}
	return table.Text(strings.Join(parts, ", "))
}

// costCell is in the user's units. A problem of the user's own has more decimals
// than its costs need.
func costCell(in *analysis.Instance, cost int64) table.Cell {
	decimals := in.Decimals
	for in.Jobs == 0 && decimals > 0 && cost%10 == 0 {
		cost, decimals = cost/10, decimals-1
	}
	return table.Decimal(cost, decimals)
}

// countCell is empty for 0.
func countCell(count int) table.Cell {
	if count == 0 {
		return table.Cell{}
	}
	return table.Int(count)
}

func solverCell(s *analysis.Solver) table.Cell { return table.Text(s.Label()) }
