package public

import (
	"strings"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/textfile"
)

// readWtsds reads Cicirello's labelled sections.
func readWtsds(src textfile.File, opts Options) ([]instance.Item, error) {
	r := newLineReader(src)
	kind := r.problemFor("a wtsds file", opts, classic...)
	r.label("Problem Instance:", 1)
	var n int64
	if size := r.label("Problem Size:", 1); size != nil {
		n = r.number(size[0])
	}
	// Each setup takes a line, so this also keeps the matrix in proportion to the file.
	if size := int64(len(src.Text)); n > size || n*n > size {
		r.fail("the file is too short for the setups of %d jobs", n)
	}
	for r.more() && r.peek() != "Begin Problem Specification" {
		r.next()
	}
	r.label("Begin Problem Specification", 0)
	column := func(label string) []plainJob {
		r.label(label, 0)
		return r.jobs(n, func(x [3]int64) plainJob { return plainJob{time: x[0]} }, "NUMBER")
	}
	jobs, weights, dues := column("Process Times:"), column("Weights:"), column("Duedates:")
	if r.label("Setup Times:", 0); r.err != nil {
		return nil, r.err
	}
	for j := range jobs {
		jobs[j].weight, jobs[j].due = weights[j].time, dues[j].time
	}
	in, setups := sequencing(kind, jobs), r.setupTriples(int(n))
	for j, first := range setups[0] {
		in.Jobs[j].Setup = first
	}
	in.SetupMatrix = setups[1:]
	r.label("End Problem Specification", 0)
	r.end()
	return r.published("wtsds", kind, r.validated(src.Stem(), in, jobs, "a file of Cicirello's, with setups between jobs, "+readAs(kind)))
}

// label reads a line of the given text and count more words, which it returns.
func (r *lineReader) label(text string, count int) []string {
	words := r.next()
	switch split := len(words) - count; {
	case words == nil:
		r.fail("the file ends where a line %q should follow", text)
	case split < 0 || strings.Join(words[:split], " ") != text:
		r.fail("expected %q, found %q", text+strings.Repeat(" NUMBER", count), message.Clip(strings.Join(words, " ")))
	default:
		return words[split:]
	}
	return nil
}

// setupTriples reads a line "i j s" for each pair of jobs, from 0, and for i = −1.
// Row 0 of the result has the first setups.
func (r *lineReader) setupTriples(n int) [][]int64 {
	setups, seen := make([][]int64, n+1), make([]bool, (n+1)*n)
	for i := range setups {
		setups[i] = make([]int64, n)
	}
	for count := 0; count < n*n && r.err == nil; count++ {
		words := r.next()
		if len(words) != 3 || words[0] == "End" {
			r.fail(`expected "FROM TO SETUP" after %d of %d setups, found %q`, count, n*n, message.Clip(strings.Join(words, " ")))
			break
		}
		from, to := int64(-1), r.number(words[1])
		if words[0] != "-1" {
			from = r.number(words[0])
		}
		switch at := (from+1)*int64(n) + to; {
		case from >= int64(n) || to >= int64(n) || from == to:
			r.fail("there is no change from job %d to job %d; jobs are numbered 0 to %d", from, to, n-1)
		case seen[at]:
			r.fail("a second setup from job %d to job %d", from, to)
		default:
			seen[at], setups[from+1][to] = true, r.number(words[2])
		}
	}
	return setups
}
