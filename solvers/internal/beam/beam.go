// Package beam limits the layers of a dynamic program to the states of least
// bound, which turns it into a beam search. A pass that drops no state is still
// exact, and one that does proves the least bound that it dropped. Read Narrow
// first.
package beam

import "math"

// Bound is a lower bound or an estimate of a state's cost. It is never NaN.
type Bound interface{ ~int64 | ~float64 }

// Beam selects the states of one pass. Of states with equal bounds it keeps the
// first, so the outcome does not depend on the method of selection.
type Beam[B Bound] struct {
	width int
	// A layer takes the states below threshold, and so many ties.
	threshold B
	ties      int

	dropped      bool
	leastDropped B

	scratch []B
}

// New returns a beam that keeps width ≥ 1 states of a layer.
func New[B Bound](width int) *Beam[B] {
	b := new(Beam[B])
	b.Reset(width)
	return b
}

// Reset starts another pass, in the memory of the last.
func (b *Beam[B]) Reset(width int) {
	b.width = width
	b.dropped = false
	b.leastDropped = greatest[B]()
	b.Open()
}

// Width is the most states that a layer keeps.
func (b *Beam[B]) Width() int { return b.width }

// Narrow keeps, in order and in place, the states of least bound. It takes linear
// time, and calls bound once for each state of a layer that is too wide.
func Narrow[S any, B Bound](b *Beam[B], layer []S, bound func(*S) B) []S {
	count := len(layer)
	if count <= b.width {
		return layer
	}
	// One copy of the bounds stays in the layer's order.
	room := b.room(2 * count)
	bounds, shuffled := room[:count], room[count:]
	for i := range layer {
		bounds[i] = bound(&layer[i])
	}
	copy(shuffled, bounds)
	b.setThreshold(shuffled)
	kept := layer[:0]
	for i := range layer {
		if b.Keeps(bounds[i]) {
			kept = append(kept, layer[i])
		}
	}
	return kept
}

// Open starts a layer: Keeps passes every state until the next Choose.
func (b *Beam[B]) Open() {
	b.threshold = greatest[B]()
	b.ties = math.MaxInt
}

// Choose serves layers that are not one slice. After it, Keeps passes the best
// of these count states, when asked once about each. If the layer grows further,
// Keeps then passes only states that beat the worst of those. Choose does nothing
// if all fit.
func (b *Beam[B]) Choose(count int, bound func(i int) B) {
	if count <= b.width {
		return
	}
	bounds := b.room(count)
	for i := range bounds {
		bounds[i] = bound(i)
	}
	b.setThreshold(bounds)
}

// Keeps decides on a state, and notes it if it is dropped.
func (b *Beam[B]) Keeps(bound B) bool {
	if bound < b.threshold {
		return true
	}
	if bound == b.threshold && b.ties > 0 {
		b.ties--
		return true
	}
	b.Drop(bound)
	return false
}

// Threshold is the bound from which a layer takes no more states, ties apart. It lets
// goroutines filter for themselves, and Drop afterwards.
func (b *Beam[B]) Threshold() B { return b.threshold }

// Drop notes a state that the search gave up for a reason of its own.
func (b *Beam[B]) Drop(bound B) {
	b.dropped = true
	if bound < b.leastDropped {
		b.leastDropped = bound
	}
}

// Dropped reports whether the pass has lost a state, and so is no proof.
func (b *Beam[B]) Dropped() bool { return b.dropped }

// LeastDropped is the least bound of a lost state. With none it is math.MaxInt64,
// or +Inf.
func (b *Beam[B]) LeastDropped() B { return b.leastDropped }

// setThreshold reorders bounds.
func (b *Beam[B]) setThreshold(bounds []B) {
	b.threshold = selectNth(bounds, b.width-1)
	b.ties = b.width
	for _, bound := range bounds[:b.width] {
		if bound < b.threshold {
			b.ties--
		}
	}
}

func (b *Beam[B]) room(size int) []B {
	if cap(b.scratch) < size {
		b.scratch = make([]B, size+size/4)
	}
	return b.scratch[:size]
}

func greatest[B Bound]() B {
	if half := B(1) / 2; half == 0 {
		return math.MaxInt64
	}
	return B(math.Inf(1))
}
