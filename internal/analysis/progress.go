package analysis

import (
	"encoding/binary"
	"math"
	"runtime/debug"
	"slices"

	"github.com/schedbench/schedbench/results"
)

// NoSchedule is the objective of a step before the first schedule.
const NoSchedule = unknown

// Step is what a run had from some time on.
type Step struct {
	Effort                float64
	Objective, LowerBound int64
}

// packer packs the progress of all runs.
type packer struct {
	buffer []byte
	total  int
}

func (p *packer) pack(progress []results.Improvement, byWork bool) []byte {
	// The heap grows to twice what is live, which with this much progress may pass 2 GiB.
	const tightFrom, tightPercent = 100 << 20, 40
	p.buffer = appendProgress(p.buffer[:0], progress, byWork)
	if p.total < tightFrom && p.total+len(p.buffer) >= tightFrom {
		debug.SetGCPercent(tightPercent)
	}
	p.total += len(p.buffer)
	return slices.Clone(p.buffer)
}

// appendProgress takes some 7 bytes a step, so that a million runs fit in memory:
// the time as a float32, and the changes of objective and bound as varints.
func appendProgress(buffer []byte, progress []results.Improvement, byWork bool) []byte {
	last := Step{Objective: NoSchedule}
	base := int64(0)
	for _, p := range progress {
		effort := p.Seconds
		if byWork {
			effort = p.Work
		}
		if byWork && effort == 0 {
			continue // the solver did not say when
		}
		// The sign of the time says whether an objective follows.
		seconds := float32(math.Abs(effort))
		if p.Objective == nil || *p.Objective == last.Objective {
			buffer = binary.LittleEndian.AppendUint32(buffer, math.Float32bits(-seconds))
		} else {
			buffer = binary.AppendVarint(binary.LittleEndian.AppendUint32(buffer, math.Float32bits(seconds)), *p.Objective-base)
			base, last.Objective = *p.Objective, *p.Objective
		}
		buffer, last.LowerBound = binary.AppendVarint(buffer, p.LowerBound-last.LowerBound), p.LowerBound
	}
	return buffer
}

// Progress yields the steps that the solver reported.
func (r *Run) Progress(yield func(Step) bool) {
	step, base := Step{Objective: NoSchedule}, int64(0)
	for data := r.progress; len(data) > 0; {
		seconds := float64(math.Float32frombits(binary.LittleEndian.Uint32(data)))
		data = data[4:]
		if !math.Signbit(seconds) {
			change, n := binary.Varint(data)
			base, data = base+change, data[n:]
			step.Objective = base
		}
		change, n := binary.Varint(data)
		step.Effort, step.LowerBound, data = math.Abs(seconds), step.LowerBound+change, data[n:]
		if !yield(step) {
			return
		}
	}
}

// HasProgress reports whether the solver reported any step.
func (r *Run) HasProgress() bool { return len(r.progress) > 0 }

// incumbents yields the time and cost of each better schedule. A solver that
// reports none has its schedule when it ends. Only the last one was checked, so
// no earlier one may count as cheaper, and a run without it has none.
func (r *Run) incumbents(yield func(seconds float64, cost int64) bool) {
	if !r.Status.HasSchedule() {
		return
	}
	last := int64(NoSchedule)
	for step := range r.Progress {
		if r.Objective <= step.Objective && step.Objective < last {
			if last = step.Objective; !yield(min(step.Effort, r.Effort), last) {
				return
			}
		}
	}
	if r.Objective < last {
		yield(r.Effort, r.Objective)
	}
}
