package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/results"
)

// writeBaseline copies a run in a fixed order, without the host's name and
// without what compare does not read.
func writeBaseline(from, to string) error {
	manifest, err := results.ReadManifest(from)
	if err != nil {
		return err
	}
	manifest.Machine.Host, manifest.Config, manifest.RecordBuilds, manifest.Code = "", json.RawMessage("{}"), nil, nil
	var records []results.Record
	err = results.Scan(from, func(r results.Record) error {
		r.Host, r.CPU, r.Build, r.Figures, r.Guarantee = "", "", "", nil, nil
		r.CPUSeconds, r.PeakBytes, r.Iterations, r.Progress = 0, 0, 0, nil
		records = append(records, r)
		if r.CutOff {
			return fmt.Errorf("%s was cut off on %s, so its answer depends on the machine: shrink the instance", r.Solver, r.Instance)
		}
		return nil
	})
	if err != nil {
		return err
	}
	slices.SortFunc(records, func(a, b results.Record) int {
		return cmp.Or(cmp.Compare(a.Instance, b.Instance), cmp.Compare(a.Solver, b.Solver), cmp.Compare(a.Eps, b.Eps))
	})
	var lines []byte
	for _, r := range records {
		line, err := json.Marshal(r)
		if err != nil {
			return err
		}
		lines = append(append(lines, line...), '\n')
	}
	header, err := json.MarshalIndent(manifest, "", "  ")
	if err != nil {
		return err
	}
	if err := textfile.SaveBytes(filepath.Join(to, "manifest.json"), append(header, '\n')); err != nil {
		return err
	}
	fmt.Printf("writing %d runs to %s\n", len(records), to)
	return textfile.SaveBytes(filepath.Join(to, "records.jsonl"), lines)
}
