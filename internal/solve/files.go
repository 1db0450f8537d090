package solve

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/chart"
	"github.com/schedbench/schedbench/internal/instfile"
	"github.com/schedbench/schedbench/internal/table"
	"github.com/schedbench/schedbench/problems"
)

// Files names the files to write the schedule to. An empty name writes none.
type Files struct{ CSV, XLSX, Gantt string }

type output struct {
	flag, path string
	write      func(io.Writer, instfile.Item, instfile.Answer) error
}

func (f Files) outputs() []output {
	var wanted []output
	for _, o := range []output{{"--csv", f.CSV, writeCSV}, {"--xlsx", f.XLSX, writeXLSX}, {"--gantt", f.Gantt, f.writeGantt}} {
		if o.path != "" {
			wanted = append(wanted, o)
		}
	}
	return wanted
}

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
		target, err := os.Stat(o.path)
		if err != nil {
			continue
		}
		if target.IsDir() {
			return fmt.Errorf("%s needs the name of a file, but %s is a folder", o.flag, o.path)
		}
		for _, input := range inputs {
			if source, err := os.Stat(input); err == nil && os.SameFile(source, target) {
				return fmt.Errorf("%s would overwrite the input %s", o.flag, input)
			}
		}
	}
	return nil
}

// Write writes each file, and makes its folder. Without a schedule they
// show no work, so that no earlier schedule passes for this one.
func (f Files) Write(item instfile.Item, a instfile.Answer) error {
	var errs []error
	for _, o := range f.outputs() {
		var content bytes.Buffer
		err := o.write(&content, item, a)
		if err == nil {
			err = os.MkdirAll(filepath.Dir(o.path), 0o777)
		}
		if err == nil {
			err = os.WriteFile(o.path, content.Bytes(), 0o666)
		}
		if err != nil {
			errs = append(errs, fmt.Errorf("%s: %w", o.flag, err))
		}
	}
	return errors.Join(errs...)
}

func writeCSV(w io.Writer, item instfile.Item, a instfile.Answer) error {
	return scheduleTable(item, a.Slots, len(a.Slots)).WriteCSV(w)
}

func writeXLSX(w io.Writer, item instfile.Item, a instfile.Answer) error {
	return table.WriteXLSX(w, summaryTable(item, a).Sheet(), scheduleTable(item, a.Slots, len(a.Slots)).Sheet())
}

func (f Files) ganttFormat() string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(f.Gantt), "."))
}

func (f Files) writeGantt(w io.Writer, item instfile.Item, a instfile.Answer) error {
	gantt := chart.Gantt{
		Title: string(item.Instance.Kind()), Note: verdict(item, a), Slots: a.Slots,
		Job: item.Instance.JobID, Family: familyNames(item.Instance), TimeDecimals: item.TimeDecimals,
	}
	if a.Status.HasSchedule() {
		gantt.Title += ": cost " + item.Cost(a.Objective)
	}
	if item.Calendar != nil {
		gantt.TimeLabel = item.Calendar.String()
	}
	switch in := item.Instance.(type) {
	case *problems.SetupCost:
		gantt.DueLabel = "deadline"
	case *problems.BatchDelivery:
		gantt.DeliveryTime = in.DeliveryTime
	}
	picture, err := chart.Render(gantt, f.ganttFormat())
	if err == nil {
		_, err = w.Write(picture)
	}
	return err
}
