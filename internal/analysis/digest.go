package analysis

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/results"
)

// CutByMachine reports whether the machine, and not the solver's own count of work or
// memory, ended a run. Such a run may end otherwise when it is made again.
func CutByMachine(r *results.Record) bool {
	return cutByClock(r) || r.CutBy == problems.LimitMemory && (r.Work == 0 || r.WorkUnits == 0)
}

// cutByClock also holds for a cut-off of an earlier release, which names no limit.
func cutByClock(r *results.Record) bool {
	stopped := r.CutOff || r.Status == problems.StatusTimeout
	return r.CutBy == problems.LimitTime || stopped && r.CutBy == ""
}

// Digest sums up all runs of a dataset, also those that a filter hides, since they
// supply references. It leaves out times, memory, names, machines and builds.
type Digest struct {
	// Counted counts the runs that have work or a work limit. No run of an earlier release has.
	Counted int
	// ByClock counts the runs that a clock cut off, and BeforeWork those of them that had a work limit.
	ByClock, BeforeWork int
	// ByMemory counts the runs that were stopped for the memory that the system measured.
	ByMemory int
	// sum adds up the runs' hashes word by word, so that their order does not matter.
	sum  [sha256.Size / 8]uint64
	line []byte
}

func (d *Digest) add(r *results.Record) {
	if r.Work > 0 || r.WorkUnits > 0 || r.WorkLimit > 0 {
		d.Counted++
	}
	switch {
	case cutByClock(r):
		d.ByClock++
		if r.WorkLimit > 0 {
			d.BeforeWork++
		}
	case CutByMachine(r):
		d.ByMemory++
	}
	d.line = appendFigures(d.line[:0], r)
	hash := sha256.Sum256(d.line)
	for i := range d.sum {
		d.sum[i] += binary.BigEndian.Uint64(hash[8*i:])
	}
}

// appendFigures writes what a run was and what it gave. Papers quote digests, so
// a field added later may appear only where a record has it.
func appendFigures(line []byte, r *results.Record) []byte {
	line = fmt.Appendf(line, "%q %q %q %v %q %d %s %t %d %d %v",
		r.Problem, r.InstanceHash, r.Solver, r.Eps, NewTuning(r.SolverParams, r.Threads),
		r.Repeat, r.Status, r.CutOff, r.LowerBound, r.CostDecimals, r.Work)
	for _, cost := range []*int64{r.Objective, r.KnownOptimum, r.BestKnown, r.BestKnownBound} {
		line = append(line, ' ')
		if cost != nil {
			line = strconv.AppendInt(line, *cost, 10)
		}
	}
	if r.Seed != nil {
		line = fmt.Appendf(line, " seed %d", *r.Seed)
	}
	if r.Guarantee != nil {
		line = fmt.Appendf(line, " guarantee %.12g %d", r.Guarantee.Factor, r.Guarantee.Offset)
	}
	if r.Certified {
		line = append(line, " certified"...)
	}
	for _, name := range slices.Sorted(maps.Keys(r.Figures)) {
		line = fmt.Appendf(line, " %q=%d", name, r.Figures[name])
	}
	for _, name := range slices.Sorted(maps.Keys(r.Trace)) {
		line = fmt.Appendf(line, " %q=%q", name, r.Trace[name])
	}
	return line
}

// String is twelve hexadecimal digits.
func (d *Digest) String() string {
	hash := sha256.Sum256(fmt.Append(nil, d.sum))
	return fmt.Sprintf("%x-%x-%x", hash[0:2], hash[2:4], hash[4:6])
}
