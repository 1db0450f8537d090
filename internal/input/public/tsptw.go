package public

import (
	"strconv"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
)

// tour is a travelling salesman problem with time windows. Node 0 is the depot.
// A window bounds the start of service, and travel includes that service.
type tour struct {
	travel        [][]int64
	opens, closes []int64
	// lines has the line of each node's window.
	lines []int
}

// isTSPTW looks for a count and two rows of that length. Other formats begin so
// with a count of three or less, and there the whole file must fit.
func isTSPTW(src textfile.File) bool {
	r := newLineReader(src)
	count, first, second := r.nextUncommented(), r.nextUncommented(), r.nextUncommented()
	if len(count) != 1 || count[0] != strconv.Itoa(len(first)) || len(second) != len(first) || !allNumbers(first) {
		return false
	}
	if len(first) > 3 {
		return true
	}
	_, err := readTSPTW(src, Options{})
	return err == nil
}

// readTSPTW reads the number of nodes, the matrix, and a window for each node.
func readTSPTW(src textfile.File, opts Options) ([]instance.Item, error) {
	s := &stream{lineReader: newLineReader(src)}
	kind := s.problemFor("a tsptw file", opts, problems.KindTotalCost, problems.KindMakespan)
	decimals := decimalsIn(src)
	t := readTour(s, decimals)
	if s.err != nil {
		return nil, s.err
	}
	note := "a time-window file, read as total-cost: the cost is the travel, service times and the return included; --problem makespan gives the earliest return"
	if kind == problems.KindMakespan {
		note = "a time-window file, read as makespan: the cost is the time of the return to the depot"
	}
	folded := t.foldReturn()
	if !folded {
		t.addReturn()
	}
	in := t.sequencing(kind)
	if !folded {
		endWithReturn(in)
		note += `; the job "return" keeps the depot's window`
	}
	item := s.shopItem(src.Stem(), in, t.lines[1:], note)
	item.TimeDecimals, item.CostDecimals = decimals, decimals
	return s.result(item)
}

// decimalsIn returns the most decimals of any number outside the comments.
func decimalsIn(src textfile.File) (most int) {
	for r := newLineReader(src); r.more(); {
		for _, word := range r.nextUncommented() {
			n, _ := decimal.Parse(word) // reading the instance reports what is no number
			most = max(most, n.Decimals())
		}
	}
	return min(most, maxDecimals)
}

func readTour(s *stream, decimals int) *tour {
	next := func(part string) int64 { return s.scaled(s.fraction(s.word(part)), decimals) }
	n := s.side(s.number(s.word("the number of nodes")), 2, "nodes")
	t := &tour{travel: square(n), opens: make([]int64, n), closes: make([]int64, n), lines: make([]int, n)}
	for _, row := range t.travel {
		for j := 0; j < n && s.err == nil; j++ {
			row[j] = next("the matrix")
		}
	}
	for j := range n {
		t.opens[j] = next("the time windows")
		t.closes[j] = next("the time windows")
		t.lines[j] = s.line
		switch {
		case t.closes[j] < t.opens[j]:
			s.fail("the window of node %d closes before it opens", j)
		case j == 0 && t.opens[j] != 0:
			s.fail("the depot's window must open at 0, when the tour begins")
		}
	}
	s.end()
	return t
}

// foldReturn makes the windows of the other nodes imply the depot's, and reports
// whether that could be done exactly. It can if no detour to the depot is quicker
// than the direct way: then every node, and not only the last, must leave time for it.
func (t *tour) foldReturn() bool {
	binds, detour, unreachable := false, false, false
	for j := 1; j < len(t.travel); j++ {
		latest := t.closes[0] - t.travel[j][0]
		binds = binds || latest < t.closes[j]
		unreachable = unreachable || latest < t.opens[j]
		for k := 1; k < len(t.travel); k++ {
			detour = detour || k != j && t.travel[j][k]+t.travel[k][0] < t.travel[j][0]
		}
	}
	if binds && (detour || unreachable) {
		return false
	}
	for j := 1; j < len(t.travel); j++ {
		t.closes[j] = min(t.closes[j], t.closes[0]-t.travel[j][0])
	}
	return true
}

// addReturn appends a copy of the depot, from which the way home is free.
func (t *tour) addReturn() {
	for i, row := range t.travel {
		t.travel[i] = append(row, row[0])
		t.travel[i][0] = 0
	}
	t.travel = append(t.travel, make([]int64, len(t.travel)+1))
	t.opens = append(t.opens, 0)
	t.closes = append(t.closes, t.closes[0])
	t.lines = append(t.lines, t.lines[0])
}

// endWithReturn names the last job, and puts it after all others.
func endWithReturn(in *problems.Sequencing) {
	last := in.Len() - 1
	in.After = make([][]int, in.Len())
	for j := range last {
		in.Jobs[j].ID = strconv.Itoa(j + 1)
		in.After[last] = append(in.After[last], j)
	}
	in.Jobs[last].ID = "return"
}

// serviceInReturn reports whether no way out of a node is shorter than the one to
// the depot. That is the node's service time in Ascheuer's files.
func (t *tour) serviceInReturn() bool {
	for i := 1; i < len(t.travel); i++ {
		for j, time := range t.travel[i] {
			if j != i && time < t.travel[i][0] {
				return false
			}
		}
	}
	return true
}

// sequencing leaves service times in the costs, as the published values do.
func (t *tour) sequencing(kind problems.Kind) *problems.Sequencing {
	n := len(t.travel) - 1
	in := &problems.Sequencing{Objective: kind, Jobs: make([]problems.SequencingJob, n), SetupMatrix: betweenJobs(t.travel, n)}
	if kind == problems.KindTotalCost {
		in.SetupCostMatrix = betweenJobs(t.travel, n)
	}
	served := t.serviceInReturn()
	for j := range in.Jobs {
		job, node := &in.Jobs[j], j+1
		if served {
			job.Time = t.travel[node][0]
		}
		for k := range n {
			if k != j {
				in.SetupMatrix[j][k] -= job.Time
			}
		}
		job.Setup = t.travel[0][node]
		job.Release = t.opens[node]
		job.Deadline = new(t.closes[node] + job.Time)
		if kind == problems.KindMakespan {
			job.ClosingSetup = t.travel[node][0] - job.Time
			continue
		}
		job.NoDue = true
		job.SetupCost = t.travel[0][node]
		job.ClosingCost = t.travel[node][0]
	}
	return in
}
