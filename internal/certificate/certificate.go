// Package certificate checks a proof that no schedule of a setup-cost instance has fewer
// than some number of batches. docs/certificates.md gives the format, and proves the lemmas
// that the comments cite. Read this file first, then paths.go, sweep.go and packing.go.
//
// It shares no code with a solver, and makes no choice: the certificate names every
// multiplier and every state. Each number is held to a range in which no sum overflows.
package certificate

import (
	"bufio"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/schedbench/schedbench/problems"
)

const (
	maxLineBytes = 1 << 23
	maxWork      = 1 << 40 // in steps of about a nanosecond
)

// refusal is the panic of a requirement that is not met. It never leaves Check.
type refusal struct{ error }

func require(met bool, otherwise string) {
	if !met {
		panic(refusal{errors.New(otherwise)})
	}
}

func requireNil(err error) {
	if err != nil {
		panic(refusal{err})
	}
}

// Check returns nil if the certificate proves what the solution claims: that the
// instance is infeasible, that the objective is optimal, or else the lower bound.
// It does not look at the schedule, which is for problems.Check.
func Check(ctx context.Context, in *problems.SetupCost, sol problems.Solution, certificate io.Reader) (err error) {
	text, err := gzip.NewReader(certificate)
	if err != nil {
		return fmt.Errorf("it is not a gzip file: %w", err)
	}
	r := &reader{ctx: ctx, lines: bufio.NewScanner(text)}
	r.lines.Buffer(nil, maxLineBytes)
	defer func() {
		cause := recover()
		if refused, ok := cause.(refusal); ok {
			err = fmt.Errorf("line %d: %w", r.line, refused.error)
		} else if cause != nil {
			panic(cause)
		}
	}()
	requireNil(in.Validate())
	r.number("schedbench-certificate", 1, 1)
	if in.Feasible() != nil {
		r.expect("infeasible")
	} else {
		require(sol.Status != problems.StatusInfeasible, "the instance is feasible")
		// Validation keeps the cost of a batch for each job in range.
		batches := r.number("batches", 0, int64(in.Len()))
		claimed := sol.LowerBound
		if sol.Status == problems.StatusOptimal {
			claimed = max(claimed, sol.Objective)
		}
		require(batches*in.Cost >= claimed, fmt.Sprintf("it is for %d batches, and the solution claims more", batches))
		refute(newChains(in), batches-1, r)
	}
	// Further steps are needless, but a damaged file is refused.
	for r.word != "end" {
		r.next()
	}
	require(!r.lines.Scan(), "there is text after the end")
	return r.lines.Err()
}

// refute returns only if no schedule has at most cutoff batches.
func refute(c *chains, cutoff int64, r *reader) {
	if cutoff < int64(len(c.first)) {
		return // each family takes a batch
	}
	p := readPaths(c, r)
	if p.bound > cutoff*priceUnit {
		return // Lemma 4
	}
	s := startSweep(p, cutoff, r)
	for len(s.states) > 0 || len(s.waiting) > 0 {
		r.next()
		s.step(r.word, r.numbers)
	}
}

// reader yields lines of a word and whole numbers, and limits the work that they cause.
type reader struct {
	ctx   context.Context
	lines *bufio.Scanner
	work  int64
	// line is the number of the last line read, which has word and numbers.
	line    int
	word    string
	numbers []int64
}

func (r *reader) spend(work int) {
	r.work += int64(work)
	require(r.work <= maxWork, "it takes more work than a check is allowed")
	requireNil(r.ctx.Err())
}

func (r *reader) next() {
	r.line++
	more := r.lines.Scan()
	requireNil(r.lines.Err())
	require(more, "the certificate has no end")
	r.spend(256 + 16*len(r.lines.Bytes()))
	word, rest, _ := strings.Cut(r.lines.Text(), " ")
	r.word = word
	r.numbers = r.numbers[:0]
	for field := range strings.FieldsSeq(rest) {
		number, err := strconv.ParseInt(field, 10, 64)
		require(err == nil, "only 64-bit whole numbers may follow the first word")
		r.numbers = append(r.numbers, number)
	}
}

// expect reads a line that starts with a word, and returns its numbers.
func (r *reader) expect(word string) []int64 {
	r.next()
	require(r.word == word, fmt.Sprintf("this instance needs %q here, not %.30q", word, r.word))
	return r.numbers
}

// number reads a line of a word and one number in a range.
func (r *reader) number(word string, least, most int64) int64 {
	n := r.expect(word)
	require(len(n) == 1 && least <= n[0] && n[0] <= most, fmt.Sprintf("%s takes one number from %d to %d", word, least, most))
	return n[0]
}
