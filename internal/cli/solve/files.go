package solve

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/input/solution"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/report/chart"
	"github.com/schedbench/schedbench/internal/table"
	"github.com/schedbench/schedbench/internal/textfile"
)

// Files names the files to write the schedule and the certificate to. An empty name writes none.
type Files struct{ CSV, XLSX, Gantt, Certificate string }

type output struct {
	flag, path string
	write      func(io.Writer, instance.Item, solution.Answer) error
}

func (f Files) outputs() []output {
	var wanted []output
	all := []output{
		{"--csv", f.CSV, writeCSV}, {"--xlsx", f.XLSX, writeXLSX}, {"--gantt", f.Gantt, f.writeGantt},
		{"--certificate", f.Certificate, writeCertificate},
	}
	for _, o := range all {
		if o.path != "" {
			wanted = append(wanted, o)
		}
	}
	return wanted
}

// Any reports whether there is a file to write.
func (f Files) Any() bool { return len(f.outputs()) > 0 }

// Check refuses, before a long solve, names that would lose an input or one of
// the outputs.
func (f Files) Check(inputs ...string) error {
	if f.Gantt != "" && !slices.Contains(chart.Formats(), f.ganttFormat()) {
		return fmt.Errorf("--gantt: the name %s must end in .%s", f.Gantt, strings.Join(chart.Formats(), " or ."))
	}
	taken := map[string]string{}
	for _, o := range f.outputs() {
		if o.path[0] == '-' {
			return fmt.Errorf("%s needs the name of a file, not %s", o.flag, o.path)
		}
		if other, ok := taken[filepath.Clean(o.path)]; ok {
			return fmt.Errorf("%s and %s name the same file, %s", other, o.flag, o.path)
		}
		taken[filepath.Clean(o.path)] = o.flag
		if target, err := os.Stat(o.path); err == nil && target.IsDir() {
			return fmt.Errorf("%s needs the name of a file, but %s is a folder", o.flag, o.path)
		}
		for _, input := range inputs {
			if textfile.Same(input, o.path) {
				return fmt.Errorf("%s would overwrite the input %s", o.flag, input)
			}
		}
	}
	return nil
}

// Write writes each file, and makes its folder. Without a schedule they
// show no work, so that no earlier schedule passes for this one.
func (f Files) Write(item instance.Item, a solution.Answer) error {
	var errs []error
	for _, o := range f.outputs() {
		if err := textfile.Save(o.path, func(w io.Writer) error { return o.write(w, item, a) }); err != nil {
			errs = append(errs, fmt.Errorf("%s: %w", o.flag, err))
		}
	}
	return errors.Join(errs...)
}

func writeCSV(w io.Writer, item instance.Item, a solution.Answer) error {
	return scheduleTable(item, a.Slots, len(a.Slots)).WriteCSV(w)
}

func writeXLSX(w io.Writer, item instance.Item, a solution.Answer) error {
	sheets := []table.Sheet{summaryTable(item, a).Sheet(), scheduleTable(item, a.Slots, len(a.Slots)).Sheet()}
	if len(a.Rejected) > 0 {
		sheets = append(sheets, leftOutTable(item, a.Rejected).Sheet())
	}
	return table.WriteXLSX(w, sheets...)
}

func (f Files) ganttFormat() string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(f.Gantt), "."))
}

func (f Files) writeGantt(w io.Writer, item instance.Item, a solution.Answer) error {
	gantt := chart.Gantt{
		Title: string(item.Instance.Kind()), Note: verdict(item, a), Slots: a.Slots,
		Job: item.Instance.JobID, TimeDecimals: item.TimeDecimals,
		Shifts: item.Shifts(), Deadline: item.Deadline, LacksDue: item.LacksDue, Closing: closingSetup(item, a.Slots),
	}
	if item.Machine != "" {
		gantt.Title = item.Machine + ", " + gantt.Title
	}
	if len(a.Rejected) > 0 {
		gantt.Note += "; left out " + leftOutFact(item, a.Rejected).value.String()
		gantt.Empty = "every job is left out"
	}
	if a.Status.HasSchedule() {
		gantt.Title += ": cost " + item.Cost(a.Objective)
	}
	if item.Calendar != nil {
		gantt.TimeLabel = item.Calendar.String()
		gantt.Clock = &chart.Clock{Start: item.Calendar.Start, Unit: item.Calendar.Unit}
	}
	p := item.Problem()
	if p.HasFamilies(item.Instance) {
		gantt.Family = func(j int) string { return p.FamilyID(item.Instance, j) }
	}
	if slices.Contains(p.Columns, schema.ColDeadline) {
		gantt.DueLabel = "deadline"
	}
	gantt.NoDueDates = schema.Find(p.Values(), schema.Due) == nil
	if p.Delivery != nil {
		gantt.DeliveryTime = p.Delivery(item.Instance)
	}
	picture, err := chart.Render(gantt, f.ganttFormat())
	if err == nil {
		_, err = w.Write(picture)
	}
	return err
}
