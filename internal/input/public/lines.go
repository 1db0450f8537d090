package public

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
)

// lineReader reads the lines of numbers that public benchmark files are made
// of. It keeps the first fault and then reads zeros.
type lineReader struct {
	name string
	rest []byte
	line int
	err  error
}

func newLineReader(src textfile.File) *lineReader {
	return &lineReader{name: src.Name, rest: bytes.TrimRight(src.Text, " \t\n")}
}

func (r *lineReader) fail(format string, args ...any) {
	if r.err == nil {
		r.err = fmt.Errorf("%s:%d: %w", r.name, r.line, fmt.Errorf(format, args...))
	}
}

// more reports whether there is another line to read.
func (r *lineReader) more() bool { return r.err == nil && len(r.rest) > 0 }

// next returns the words of the next line that has any, or nil at the end.
func (r *lineReader) next() []string {
	for r.more() {
		var line []byte
		line, r.rest, _ = bytes.Cut(r.rest, []byte("\n"))
		r.line++
		if words := strings.FieldsFunc(string(line), func(c rune) bool { return c <= ' ' || c == ',' }); len(words) > 0 {
			return words
		}
	}
	return nil
}

// expect reads a line of a form such as "n COUNT": a word in capitals stands for
// a number, one after "_" for anything, and any other for itself. It returns the numbers.
func (r *lineReader) expect(form ...string) (numbers [3]int64) {
	shown := func() string { return strings.ReplaceAll(strings.Join(form, " "), "_", "") }
	words := r.next()
	if words == nil {
		r.fail("the file ends where a line %q should follow", shown())
		return numbers
	}
	count, matches := 0, len(words) == len(form)
	for i := 0; matches && i < len(form); i++ {
		switch first := form[i][0]; {
		case 'A' <= first && first <= 'Z':
			numbers[count] = r.number(words[i])
			count++
		case first != '_':
			matches = words[i] == form[i]
		}
	}
	if !matches {
		r.fail("expected %q, found %q", shown(), message.Clip(strings.Join(words, " ")))
	}
	return numbers
}

func (r *lineReader) number(word string) int64 {
	x, err := strconv.ParseInt(word, 10, 64)
	switch {
	case x < 0:
		r.fail("%s is negative", message.Clip(word))
	case x > problems.MaxValue:
		r.fail("%s is above the limit %d, past which sums could overflow int64", message.Clip(word), problems.MaxValue)
	case err != nil:
		r.fail("%q is not an integer", message.Clip(word))
	default:
		return x
	}
	return 0
}

// jobs reads count lines of the given form.
func (r *lineReader) jobs(count int64, convert func([3]int64) plainJob, form ...string) []plainJob {
	if count > instance.MaxJobs {
		r.fail("%w", instance.TooMany("jobs", int(count)))
	}
	var jobs []plainJob
	for r.err == nil && int64(len(jobs)) < count {
		if !r.more() {
			r.fail("the file ends after %d of %d jobs", len(jobs), count)
		}
		job := convert(r.expect(form...))
		job.line = r.line
		jobs = append(jobs, job)
	}
	return jobs
}

func (r *lineReader) end() {
	if words := r.next(); words != nil {
		r.fail("found %q after the last instance", message.Clip(strings.Join(words, " ")))
	}
}

func (r *lineReader) result(items ...instance.Item) ([]instance.Item, error) {
	if r.err != nil {
		return nil, r.err
	}
	return items, nil
}

// peek returns the next line, with single spaces, and stays before it.
func (r *lineReader) peek() string {
	ahead := *r
	return strings.Join(ahead.next(), " ")
}
