package instfile

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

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

func newLineReader(src source) *lineReader {
	return &lineReader{name: src.name, rest: bytes.TrimRight(src.text, " \t\n")}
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
		r.fail("expected %q, found %q", shown(), textfile.Clip(strings.Join(words, " ")))
	}
	return numbers
}

func (r *lineReader) number(word string) int64 {
	x, err := strconv.ParseInt(word, 10, 64)
	switch {
	case x < 0:
		r.fail("%s is negative", textfile.Clip(word))
	case x > problems.MaxValue:
		r.fail("%s is above the limit %d, past which sums could overflow int64", textfile.Clip(word), problems.MaxValue)
	case err != nil:
		r.fail("%q is not an integer", textfile.Clip(word))
	default:
		return x
	}
	return 0
}

// plainJob is a job of a public file, with the line that it stands on.
type plainJob struct {
	time, weight, due int64
	line              int
}

// jobs reads count lines of the given form.
func (r *lineReader) jobs(count int64, convert func([3]int64) plainJob, form ...string) []plainJob {
	if count > MaxJobs {
		r.fail("%w", tooMany("jobs", int(count)))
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
		r.fail("found %q after the last instance", textfile.Clip(strings.Join(words, " ")))
	}
}

// item makes jobs without setups an instance of kind, with a family for each due
// date if it has families. In biased-tardiness the weight becomes penalty, which
// is fieldWeight or fieldBias.
func (r *lineReader) item(name string, kind problems.Kind, penalty field, jobs []plainJob, note string) Item {
	if len(jobs) == 0 {
		r.fail("the instance has no jobs")
	}
	if r.err != nil {
		return Item{}
	}
	if kind != problems.KindBiasedTardiness {
		penalty = fieldWeight
	}
	f := &flat{kind: kind, jobs: len(jobs)}
	f.whole.numbers[fieldDue] = jobs[0].due
	familyOf := map[int64]int64{}
	f.job = func(j int) record {
		job := jobs[j]
		family, ok := familyOf[job.due]
		if !ok {
			family = int64(len(f.families))
			familyOf[job.due] = family
			f.families = append(f.families, record{dueFamily(strconv.FormatInt(job.due, 10)), [fieldCount]int64{fieldDue: job.due, fieldMaxTardy: noLimit}})
		}
		rec := record{numbers: [fieldCount]int64{fieldFamily: family, fieldItems: 1, fieldTime: job.time, fieldDue: job.due}}
		rec.numbers[penalty] = job.weight
		return rec
	}
	in := f.build()
	if fault, ok := errors.AsType[*problems.FieldError](in.Validate()); ok {
		r.line = jobs[fault.Index].line
		r.fail("%s", fault.Cause)
	}
	return Item{Name: name, Instance: in, Notes: []string{note}}
}

// dueFamily names the family of the jobs that share a due date.
func dueFamily(due string) string { return "due " + due }

// problemFor returns the problem that was asked for, or the first that a format allows.
func (r *lineReader) problemFor(what string, opts Options, allowed ...problems.Kind) problems.Kind {
	if opts.problem == "" {
		return allowed[0]
	}
	if !slices.Contains(allowed, opts.problem) {
		r.err = fmt.Errorf("%s: %s cannot be read as %s, only as %s", r.name, what, opts.problem, join(allowed))
	}
	return opts.problem
}

func (r *lineReader) result(items ...Item) ([]Item, error) {
	if r.err != nil {
		return nil, r.err
	}
	return items, nil
}

// stem is the file's name without its folder and extension. A point may also be
// part of the name, as in "n_400_f_0.2_s_100".
func (src source) stem() string {
	base := filepath.Base(src.name)
	if extension := filepath.Ext(base); !strings.ContainsAny(extension, "0123456789") {
		return strings.TrimSuffix(base, extension)
	}
	return base
}
