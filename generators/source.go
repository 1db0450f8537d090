package generators

import (
	"crypto/sha256"
	"encoding/binary"
	"math/bits"
	"math/rand/v2"
)

// source draws from PCG with a range reduction of its own, because only the
// raw PCG stream is promised to stay the same across Go versions.
type source struct{ pcg *rand.PCG }

func newSource(stream string) *source {
	sum := sha256.Sum256([]byte(stream))
	return &source{rand.NewPCG(binary.BigEndian.Uint64(sum[:]), binary.BigEndian.Uint64(sum[8:]))}
}

// between draws uniformly from [lo, hi] by multiplying and rejecting.
func (s *source) between(lo, hi int64) int64 {
	size := uint64(hi-lo) + 1
	for {
		draw, rest := bits.Mul64(s.pcg.Uint64(), size)
		if rest >= -size%size {
			return lo + int64(draw)
		}
	}
}

// happens is true with a chance in thousandths.
func (s *source) happens(chance int64) bool { return s.between(1, one) <= chance }

func shuffle[T any](s *source, list []T) {
	for i := len(list) - 1; i > 0; i-- {
		j := s.between(0, int64(i))
		list[i], list[j] = list[j], list[i]
	}
}
