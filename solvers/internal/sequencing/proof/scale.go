package proof

import (
	"math/bits"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// Scale is the power of two by which a relaxation multiplies costs, so that its
// multipliers are fine integers and its sums cannot overflow. It may be negative.
type Scale int

// ScaleFor gives costs up to top so many bits.
func ScaleFor(top int64, width int) Scale { return Scale(width - bits.Len64(uint64(top))) }

// Up scales a cost, rounding down.
func (s Scale) Up(cost int64) int64 {
	if s < 0 {
		return cost >> -s
	}
	return cost << s
}

// Down returns the least cost that a scaled bound allows.
func (s Scale) Down(bound int64) int64 {
	switch {
	case bound <= 0:
		return 0
	case s < 0:
		return core.MulSat(bound, 1<<min(-s, 62))
	}
	return (bound-1)>>s + 1
}
