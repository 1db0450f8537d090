package public

import (
	"strings"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/problems"
)

// maxDecimals leaves room below problems.MaxValue for a number's whole part.
const maxDecimals = 9

// stream reads numbers wherever the lines break. A line that begins with # is a comment.
type stream struct {
	*lineReader
	pending []string
}

// word returns the next word, which belongs to the named part of the file.
func (s *stream) word(part string) string {
	if s.atEnd() {
		s.fail("the file ends in %s", part)
		return "0"
	}
	word := s.pending[0]
	s.pending = s.pending[1:]
	return word
}

func (s *stream) atEnd() bool {
	for len(s.pending) == 0 && s.more() {
		s.pending = s.nextUncommented()
	}
	return len(s.pending) == 0
}

func (s *stream) end() {
	if !s.atEnd() {
		s.fail("found %q after the instance", message.Clip(strings.Join(s.pending, " ")))
	}
}

// side checks the size of a square matrix that is yet to be read. Each entry takes
// two bytes, so this also keeps the matrix in proportion to the file.
func (s *stream) side(n, least int64, what string) int {
	switch {
	case n < least:
		s.fail("an instance needs at least %d %s, not %d", least, what, n)
	case n > instance.MaxMatrixSide:
		s.fail("%d %s are more than the limit of %d", n, what, instance.MaxMatrixSide)
	case n*n > int64(len(s.rest)+len(s.pending)):
		s.fail("the file is too short for a matrix of %d %s", n, what)
	}
	if s.err != nil {
		return 0
	}
	return int(n)
}

func (r *lineReader) nextUncommented() []string {
	words := r.next()
	for words != nil && words[0][0] == '#' {
		words = r.next()
	}
	return words
}

// fraction reads a number that may have decimals.
func (r *lineReader) fraction(word string) decimal.Number {
	n, ok := decimal.Parse(word)
	switch {
	case !ok:
		r.fail("%q is not a number", message.Clip(word))
	case n.Negative():
		r.fail("%s is negative", message.Clip(word))
	case n.Decimals() > maxDecimals:
		r.fail("%s has more than %d decimals", message.Clip(word), maxDecimals)
	default:
		return n
	}
	return decimal.Number{}
}

// scaled returns n·10^decimals, which must be whole.
func (r *lineReader) scaled(n decimal.Number, decimals int) int64 {
	x, fits := n.Truncate(decimals)
	if !fits || x > problems.MaxValue {
		r.fail("%s is too large to count in steps of %s", message.Clip(n.String()), decimal.Format(1, decimals))
		return 0
	}
	return x
}

func mostDecimals(numbers ...decimal.Number) (most int) {
	for _, n := range numbers {
		most = max(most, n.Decimals())
	}
	return most
}

func square(n int) [][]int64 {
	rows := make([][]int64, n)
	for i := range rows {
		rows[i] = make([]int64, n)
	}
	return rows
}

// betweenJobs copies the rows and columns 1 to n of a matrix of nodes, with a diagonal of 0.
func betweenJobs(nodes [][]int64, n int) [][]int64 {
	jobs := square(n)
	for i := range jobs {
		copy(jobs[i], nodes[i+1][1:])
		jobs[i][i] = 0
	}
	return jobs
}

// shopItem validates an instance whose jobs stand on the given lines.
func (r *lineReader) shopItem(name string, in *problems.Sequencing, lines []int, note string) instance.Item {
	jobs := make([]plainJob, len(lines))
	for j, line := range lines {
		jobs[j].line = line
	}
	return r.validated(name, in, jobs, note)
}
