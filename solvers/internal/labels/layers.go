package labels

import (
	"unsafe"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// The work of a stage is labelSteps for each label that it makes and bounds, and stageSteps more.
const labelSteps, stageSteps = 16, 60

// Layers holds the memory of a sweep in which each stage splits every label in
// two, of which one records a decision.
type Layers[L any] struct {
	// Current is the last stage's labels.
	Current []L
	History Store
	spare   []L
}

// Reset starts a sweep with no labels.
func (l *Layers[L]) Reset() {
	l.Current = l.Current[:0]
	l.History.Reset()
}

// Next returns an empty layer with room for the next stage, and charges the meter
// for filling it. Another held bytes are in use elsewhere.
func (l *Layers[L]) Next(meter *core.Meter, held int64) ([]L, error) {
	need := 2 * len(l.Current)
	capacity := cap(l.spare)
	if need > capacity {
		capacity = need + need/2
	}
	var label L
	held += int64(cap(l.Current)+capacity) * int64(unsafe.Sizeof(label))
	if err := l.History.Fits(meter, len(l.Current), held); err != nil {
		return nil, err
	}
	if capacity > cap(l.spare) {
		l.spare = make([]L, 0, capacity)
	}
	return l.spare[:0], meter.Spend(stageSteps + labelSteps*need)
}

// Advance makes the layer from Next, now filled, the current one.
func (l *Layers[L]) Advance(next []L) {
	l.spare = l.Current
	l.Current = next
}
