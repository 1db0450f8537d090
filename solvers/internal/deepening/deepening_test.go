package deepening

import (
	"errors"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// stingy finds no more than Search obliges it to.
type stingy struct {
	best, optimum int64
	rounds, limit int
}

var errLimit = errors.New("out of rounds")

func (s *stingy) Best() int64 { return s.best }
func (s *stingy) Work() int64 { return int64(s.rounds) }

func (s *stingy) Below(cutoff, loss int64) error {
	if s.rounds++; s.rounds > s.limit {
		return errLimit
	}
	if s.optimum+loss < min(cutoff, s.best) {
		s.best = s.optimum + loss
	}
	return nil
}

func TestCloseCertifiesInFewRounds(t *testing.T) {
	values := []int64{0, 1, 2, 7, 100, 101, 1 << 30, problems.MaxValue - 1, problems.MaxValue}
	for _, eps := range []float64{0, 1e-300, 1e-9, 0.01, 0.5, 1, 9, 1e300} {
		for i, first := range values {
			for j, optimum := range values[i:] {
				for _, best := range values[i+j:] {
					for _, limit := range []int{2, 130} {
						s := &stingy{best: best, optimum: optimum, limit: limit}
						lb, err := Close(s, first, eps, core.Options{})
						if lb < first || lb > optimum || err == nil && !Certified(s.best, lb, eps) || err != nil && limit > 2 {
							t.Fatalf("eps %v, from %d ≤ %d ≤ %d: bound %d, best %d, error %v", eps, first, optimum, best, lb, s.best, err)
						}
					}
				}
			}
		}
	}
}
