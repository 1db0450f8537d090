package public

import (
	"regexp"
	"slices"
	"strconv"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
)

// oasDecimals is that of the published revenues, which costs must be able to hold.
const oasDecimals = 2

// oasName matches the published names, so that a damaged file gets its own format's errors.
var oasName = regexp.MustCompile(`^Dataslack_\d+orders_Tao\dR\d_\d+\.txt$`)

// hasDummyOrders reports whether the first rows have the zeros of the two orders that frame the others.
func hasDummyOrders(head [3][]string) bool {
	width := len(head[0])
	for _, row := range head {
		if width < 3 || len(row) != width || row[0] != "0" {
			return false
		}
	}
	return head[0][width-1] == "0" && head[1][width-1] == "0"
}

// readOAS reads order acceptance. Its cost is the revenue lost: all of it for an
// order that is turned down, and w for each unit of time that one is late.
func readOAS(src textfile.File, opts Options) ([]instance.Item, error) {
	s := &stream{lineReader: newLineReader(src)}
	kind := s.problemFor("an oas file", opts, problems.KindTotalCost)
	ahead := *s.lineReader
	width := len(ahead.next())
	s.line = ahead.line
	s.side(int64(width), 3, "columns")
	if s.err != nil {
		return nil, s.err
	}
	s.line = 0
	row := func(what string) []string {
		words := s.next()
		switch {
		case words == nil:
			s.fail("the file ends where %s should follow", what)
		case len(words) != width:
			s.fail("%s should be %d numbers, as in the first row, but are %d", what, width, len(words))
		default:
			return words
		}
		return slices.Repeat([]string{"0"}, width)
	}
	n := width - 2
	integers := func(what string) []int64 { return convert(row(what), s.number) }
	releases := integers("the release dates")
	lines := slices.Repeat([]int{s.line}, n)
	times := integers("the processing times")
	if times[0] != 0 || times[n+1] != 0 {
		s.fail("the first and the last column are no orders, so their processing times must be 0")
	}
	dues := integers("the due dates")
	deadlines := integers("the deadlines")
	revenues := convert(row("the revenues"), s.fraction)[1 : n+1]
	weights := convert(row("the weights"), s.fraction)[1 : n+1]
	decimals := max(oasDecimals, mostDecimals(revenues...), mostDecimals(weights...))
	scale := func(x decimal.Number) int64 { return s.scaled(x, decimals) }
	rejectCosts, rates := convert(revenues, scale), convert(weights, scale)
	var setups [][]int64
	for i := 0; i < width && s.err == nil; i++ {
		setups = append(setups, integers("the setups after order "+strconv.Itoa(i)))
	}
	s.end()
	if s.err != nil {
		return nil, s.err
	}
	in := &problems.Sequencing{Objective: kind, Jobs: make([]problems.SequencingJob, n), SetupMatrix: betweenJobs(setups, n), SetupAfterRelease: true}
	terms := instance.Terms{Maximised: true}
	for j := range in.Jobs {
		in.Jobs[j] = problems.SequencingJob{
			Setup: setups[0][j+1], Time: times[j+1], Release: releases[j+1], Due: dues[j+1], Deadline: new(deadlines[j+1]),
			Weight: rates[j], RejectCost: new(rejectCosts[j]),
		}
		terms.Offset += rejectCosts[j] // validation bounds this sum
	}
	item := s.shopItem(src.Stem(), in, lines, "an order acceptance file, read as total-cost: the cost is the revenue lost to rejection and tardiness")
	item.CostDecimals = decimals
	item.Terms = terms
	return s.result(item)
}
