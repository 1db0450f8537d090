package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/table"
)

// digestVerdicts gives the digest, or says why another run might not reproduce it.
// Directories of the releases that counted no work get neither.
func digestVerdicts(d *analysis.Dataset) []table.Cell {
	digest := &d.Digest
	if digest.Counted == 0 {
		return nil
	}
	var reasons []string
	if slices.ContainsFunc(d.Dirs, func(dir *analysis.Directory) bool { return dir.Records < dir.Manifest.Planned }) {
		reasons = append(reasons, "not all runs are done")
	}
	if digest.ByClock > 0 {
		reasons = append(reasons, "the clock cut off "+message.Count(digest.ByClock, "run"))
	}
	if digest.ByMemory > 0 {
		reasons = append(reasons, "the memory that the system measured ended "+message.Count(digest.ByMemory, "run"))
	}
	if len(reasons) > 0 {
		return []table.Cell{table.Text("No digest of the figures, since " + strings.Join(reasons, " and ") + ".")}
	}
	scope := ""
	if len(d.Selection.Filters) > 0 {
		scope = ", shown or not"
	}
	return []table.Cell{table.Text(fmt.Sprintf("Digest of all figures but times and memory%s: %s.", scope, digest))}
}

// limitWarnings says where the machine had a say that the limits were not meant to give it.
func limitWarnings(d *analysis.Dataset) []string {
	var list []string
	if count := d.Digest.BeforeWork; count > 0 {
		list = append(list, fmt.Sprintf("the time limit cut off %s before the work limit, so the figures depend on the machine and its load", message.Count(count, "run")))
	}
	overruns := 0
	var ownUnits []string
	for _, r := range d.Runs {
		if r.Overrun {
			overruns++
		}
		if r.Work > 0 && r.Setting.WorkUnits == 0 && !slices.Contains(ownUnits, r.Solver.Name) {
			ownUnits = append(ownUnits, r.Solver.Name)
		}
	}
	if overruns > 0 {
		list = append(list, message.Count(overruns, "run")+" overran the time limit and its grace, as on a stalled machine; runs.csv marks them")
	}
	if !d.Selection.Work {
		return list
	}
	if count := d.Digest.ByClock - d.Digest.BeforeWork; count > 0 {
		list = append(list, fmt.Sprintf("the clock cut off %s, whose work so depends on the machine", message.Count(count, "run")))
	}
	if len(ownUnits) > 0 {
		list = append(list, "the work of "+strings.Join(ownUnits, ", ")+" is in units of its own, and says little against another solver's")
	}
	return list
}
