package exchange

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/schedbench/schedbench/internal/input/config"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/solvers"
)

const (
	setupKey = "setup"
	// maxMatrixJobs keeps a job-by-job matrix to some hundreds of megabytes.
	maxMatrixJobs = 10_000
)

// jobValue returns the value of that key for each job, be it the job's own, its
// family's or the instance's.
func jobValue(item instance.Item, key string) func(j int) int64 {
	p, in := item.Problem(), item.Instance
	find := func(values []schema.Value) *schema.Value {
		if i := slices.IndexFunc(values, func(v schema.Value) bool { return v.Key == key }); i >= 0 {
			return &values[i]
		}
		return nil
	}
	if v := find(p.FamilyValues()); v != nil && p.HasFamilies(in) {
		override := p.Override(v.Field)
		return func(j int) int64 {
			if override != nil && override.Get(in, j) != schema.None {
				return override.Get(in, j)
			}
			return v.Get(in, p.FamilyOf(in, j))
		}
	}
	if v := find(p.JobValues(in)); v != nil {
		return func(j int) int64 { return v.Get(in, j) }
	}
	v := find(p.Whole)
	return func(int) int64 { return v.Get(in, 0) }
}

func jobWord(item instance.Item, key string) func(j int) string {
	p, in := item.Problem(), item.Instance
	switch {
	case key == schema.Family.Key && p.HasFamilies(in):
		return func(j int) string { return p.FamilyID(in, j) }
	case key == schema.Family.Key, key == schema.ID.Key:
		return in.JobID
	}
	value := jobValue(item, key)
	return func(j int) string {
		if x := value(j); x != schema.None {
			return strconv.FormatInt(x, 10)
		}
		return strconv.Itoa(in.Len()) // a limit on jobs that never binds
	}
}

// refuseNone refuses a column of times or costs that a job lacks. Unlike a limit on
// a number of jobs, these have no number that surely means none.
func refuseNone(item instance.Item, keys []string) error {
	for _, v := range item.Problem().Values() {
		mayBeNone := v.Default == schema.None && v.Unit != schema.Count
		if !mayBeNone || !slices.Contains(keys, v.Key) {
			continue
		}
		value := jobValue(item, v.Key)
		for j := range item.Instance.Len() {
			if value(j) == schema.None {
				return fmt.Errorf("%w: job %q has no %s, which plain text cannot say", solvers.ErrRefused, item.Instance.JobID(j), v.Words)
			}
		}
	}
	return nil
}

func writeText(w io.Writer, item instance.Item, keys []string) error {
	n := item.Instance.Len()
	matrix := slices.Contains(keys, schema.MatrixKey)
	if matrix && n > maxMatrixJobs {
		return fmt.Errorf("%w: a matrix is written for at most %d jobs", solvers.ErrRefused, maxMatrixJobs)
	}
	if err := refuseUnwritten(item, keys); err != nil {
		return err
	}
	var columns []func(int) string
	for _, key := range keys {
		if key != schema.MatrixKey {
			columns = append(columns, jobWord(item, key))
		}
	}
	if err := refuseNone(item, keys); err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, n)
	words := make([]string, len(columns))
	for j := 0; j < n && len(columns) > 0; j++ {
		for c, column := range columns {
			if words[c] = column(j); words[c] == "" || strings.ContainsFunc(words[c], unicode.IsSpace) {
				return fmt.Errorf("%w: the name %q is not one word, as plain text needs", solvers.ErrRefused, words[c])
			}
		}
		fmt.Fprintln(out, strings.Join(words, " "))
	}
	if matrix {
		writeSetups(out, item)
	}
	return out.Flush()
}

// writeSetups writes each job's setup as the first, and then after each other job.
func writeSetups(out *bufio.Writer, item instance.Item) {
	p, in := item.Problem(), item.Instance
	own, matrix := jobValue(item, setupKey), p.MatrixOf(in)
	families, firsts := make([]int, in.Len()), make([]int64, in.Len())
	for j := range families {
		firsts[j] = own(j)
		families[j] = j
		if p.HasFamilies(in) {
			families[j] = p.FamilyOf(in, j)
		}
	}
	var line []byte
	for i := -1; i < len(families); i++ {
		line = line[:0]
		for j, setup := range firsts {
			switch {
			case i < 0:
			case families[i] == families[j]:
				setup = 0
			case matrix != nil:
				setup = matrix[families[i]][families[j]]
			}
			line = append(strconv.AppendInt(line, setup, 10), ' ')
		}
		_, _ = out.Write(append(line[:max(len(line)-1, 0)], '\n')) // Flush reports it
	}
}

// Unseen lists the keys that matter in this instance but that plain text leaves
// out, such as release dates. The solver's proofs are then about another instance.
func (x *Exchange) Unseen() (keys []string) {
	if x.protocol.Input != config.FormText {
		return nil
	}
	p := x.item.Problem()
	in := x.item.Instance
	written := func(key string) bool { return slices.Contains(x.protocol.Columns, key) }
	hasSetups := false
	for _, v := range p.Values() {
		if !v.Optional || v.NoneLater || v.Overrides || slices.Contains(keys, v.Key) || !matters(x.item, v) {
			continue
		}
		isSetup := v.Key == setupKey
		hasSetups = hasSetups || isSetup
		inMatrix := isSetup && written(schema.MatrixKey)
		if !written(v.Key) && !inMatrix {
			keys = append(keys, v.Key)
		}
	}
	paysByFamily := p.Later && p.HasFamilies(in) && written(schema.SetupCost.Key)
	switch {
	case paysByFamily && !written(schema.Family.Key):
		keys = append(keys, schema.Family.Key)
	case written(schema.MatrixKey):
	case p.MatrixOf(in) != nil:
		keys = append(keys, schema.MatrixKey)
	case hasSetups && p.HasFamilies(in) && !written(schema.Family.Key):
		keys = append(keys, schema.Family.Key)
	}
	return keys
}

// refuseUnwritten refuses an instance with constraints or costs of the shop that the
// columns leave out. Blind to a deadline, a solver would be blamed for missing it.
func refuseUnwritten(item instance.Item, columns []string) error {
	p := item.Problem()
	lost := slices.DeleteFunc(p.LaterKeysIn(item.Instance), func(key string) bool {
		// A missing due date is for refuseNone, or of no matter to this solver.
		return key == schema.Due.Key || slices.Contains(columns, key) || key == setupKey && slices.Contains(columns, schema.MatrixKey)
	})
	if len(lost) == 0 {
		return nil
	}
	return fmt.Errorf("%w: its plain-text input has no place for the instance's %s; input: json has", solvers.ErrRefused, strings.Join(lost, " and "))
}

// matters reports whether the value is not at its default for some job.
func matters(item instance.Item, v schema.Value) bool {
	value := jobValue(item, v.Key)
	for j := range item.Instance.Len() {
		if value(j) != v.Default {
			return true
		}
	}
	return false
}
