package deepening

import (
	"math"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// Choice is an item that a label took, and the index of the choice before it.
type Choice struct{ Item, Previous int32 }

const (
	// labelBytes is a time, a cost and the index of a choice.
	labelBytes  = 24
	choiceBytes = 8
)

// Lists holds the memory of a sweep in which each stage splits every label in
// two. A states.Trail needs one first state and a choice at every stage, while
// these sweeps may start from many labels and skip stages.
type Lists[L any] struct {
	// List is the current stage, and Next the room for the one after.
	List, Next []L
	Choices    []Choice
}

// Reserve makes room for one more stage, and for its choices if they are recorded.
// Another held bytes are in use elsewhere.
func (l *Lists[L]) Reserve(meter *core.Meter, record bool, held int64) error {
	labels, choices := cap(l.Next), cap(l.Choices)
	if need := 2 * len(l.List); need > labels {
		labels = need + need/2
	}
	if need := len(l.Choices) + len(l.List); record && need > choices {
		choices = need + need/2
	}
	if labels > cap(l.Next) || choices > cap(l.Choices) {
		bytes := held + int64(cap(l.List)+labels)*labelBytes + int64(choices)*choiceBytes
		if max(labels, choices) > math.MaxInt32 || meter.Fits(bytes, 1) != nil {
			return core.ErrMemory
		}
	}
	if labels > cap(l.Next) {
		l.Next = make([]L, 0, labels)
	}
	if choices > cap(l.Choices) {
		l.Choices = append(make([]Choice, 0, choices), l.Choices...)
	}
	return meter.Spend(2*len(l.List) + 1)
}

// Choose records a choice and returns its index.
func (l *Lists[L]) Choose(item int, previous int32) int32 {
	l.Choices = append(l.Choices, Choice{int32(item), previous})
	return int32(len(l.Choices) - 1)
}
