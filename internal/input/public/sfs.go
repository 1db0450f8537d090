package public

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
)

// sfsKeys lists the keys of an SMTSP-SFS file. The first three only describe the instance.
var sfsKeys = []string{"Problem Instance", "Tau", "R", "Number of jobs", "Number of families", "Processing times", "Due dates", "Setup times", "Families"}

// sfsReader holds the lines "Key: value" of a file.
type sfsReader struct {
	*lineReader
	values map[string]string
	lines  map[string]int
}

// readSFS reads total tardiness with a setup matrix between families.
func readSFS(src textfile.File, opts Options) ([]instance.Item, error) {
	r := sfsReader{newLineReader(src), map[string]string{}, map[string]int{}}
	kind := r.problemFor("an sfs file", opts, classic...)
	r.split()
	n, count := r.number(r.value("Number of jobs")), r.number(r.value("Number of families"))
	times, dues, families := r.list("Processing times", n), r.list("Due dates", n), r.list("Families", n)
	if r.err != nil {
		return nil, r.err
	}
	jobs := make([]plainJob, n)
	for j := range jobs {
		jobs[j] = plainJob{time: times[j], weight: 1, due: dues[j], line: r.lines["Processing times"]}
		if families[j] >= count {
			r.fail("there is no family %d; they are numbered 0 to %d", families[j], count-1)
		}
	}
	in := sequencing(kind, jobs)
	for j, family := range families {
		in.Jobs[j].Family = int(family)
	}
	for f, row := range r.elements("Setup times", r.value("Setup times"), count) {
		in.Families = append(in.Families, problems.SequencingFamily{ID: strconv.Itoa(f)})
		in.SetupMatrix = append(in.SetupMatrix, r.numbers("a row of Setup times", string(row), count))
		if r.err == nil && in.SetupMatrix[f][f] != 0 {
			r.fail("family %d has a setup after itself", f)
		}
	}
	return r.published("sfs", kind, r.validated(src.Stem(), in, jobs,
		"an SMTSP-SFS file, with weights of 1 and no setup before the first job, "+readAs(kind)))
}

func (r sfsReader) split() {
	for line := range strings.Lines(string(r.rest)) {
		r.line++
		key, value, _ := strings.Cut(line, ":")
		switch key = strings.TrimSpace(key); {
		case strings.TrimSpace(line) == "":
		case !slices.Contains(sfsKeys, key):
			r.fail("%w", message.Unknown("key", key, sfsKeys))
		case r.lines[key] > 0:
			r.fail("a second line %q", key)
		default:
			r.values[key], r.lines[key] = strings.TrimSpace(value), r.line
		}
	}
}

// value also moves to the key's line, for the errors that follow.
func (r sfsReader) value(key string) string {
	if r.lines[key] == 0 {
		r.fail("the file has no line %q", key)
	}
	r.line = r.lines[key]
	return r.values[key]
}

func (r sfsReader) list(key string, count int64) []int64 { return r.numbers(key, r.value(key), count) }

func (r sfsReader) numbers(what, text string, count int64) (numbers []int64) {
	for _, element := range r.elements(what, text, count) {
		numbers = append(numbers, r.number(string(element)))
	}
	return numbers
}

func (r sfsReader) elements(what, text string, count int64) (list []json.RawMessage) {
	if err := json.Unmarshal([]byte(text), &list); err != nil {
		r.fail("%s is not a list in square brackets: %q", what, message.Clip(text))
	} else if int64(len(list)) != count {
		r.fail("%s has %d entries, but needs %d", what, len(list), count)
	}
	return list
}
