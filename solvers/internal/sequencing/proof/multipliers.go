package proof

import (
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/subgradient"
)

// Multipliers are those of a Lagrangian relaxation in scaled integers, one for each job.
type Multipliers struct {
	Values []int64
	// Floor and Ceiling confine each. They lie within ±2^53, where floats are exact.
	Floor   int64
	Ceiling []int64
}

// leastPace ends an ascent whose steps have become too short to matter.
const leastPace = 1e-4

// Climb maximises a Lagrangian bound towards a target for at most so many steps.
// The function returns the bound at the Values and writes a subgradient. It is
// called last at the best multipliers, which stay in place.
func (m *Multipliers) Climb(steps int, target func() int64, bound func(subgradient []float64) (int64, error)) error {
	rule := subgradient.Volume{
		Unit: 1, Memory: 0.75, Damping: 1, FromTrial: true,
		Pace: 1, Growth: 1.1, MaxPace: 2, Decay: 0.5, Patience: max(steps/25, 3),
		Floor: slices.Repeat([]float64{float64(m.Floor)}, len(m.Values)), Ceiling: floats(m.Ceiling),
	}
	ascent := rule.Start(floats(m.Values))
	for range steps {
		m.set(ascent.Propose(target()))
		value, err := bound(ascent.Subgradient)
		if err != nil {
			return err
		}
		ascent.Learn(value)
		if ascent.Bound >= target() || ascent.Pace < leastPace || m.isStationary(ascent.Subgradient) {
			break
		}
	}
	m.set(ascent.Best)
	_, err := bound(ascent.Subgradient)
	return err
}

func (m *Multipliers) set(values []float64) {
	for j, value := range values {
		m.Values[j] = core.Truncate(value)
	}
}

// isStationary reports whether no multiplier can follow the subgradient, so that they are optimal.
func (m *Multipliers) isStationary(subgradient []float64) bool {
	for j, slope := range subgradient {
		canRise := slope > 0 && m.Values[j] < m.Ceiling[j]
		canFall := slope < 0 && m.Values[j] > m.Floor
		if canRise || canFall {
			return false
		}
	}
	return true
}

func floats(values []int64) []float64 {
	out := make([]float64, len(values))
	for j, value := range values {
		out[j] = float64(value)
	}
	return out
}
