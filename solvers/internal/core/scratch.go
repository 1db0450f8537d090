package core

import "sync"

// Scratch hands short slices on from one solve to the next. On a solve of some
// microseconds, fresh memory would cost more than the algorithm.
type Scratch[T any] struct{ pool sync.Pool }

// mostScratch keeps what is held between solves small beside any memory limit.
const mostScratch = 1 << 15

// Get returns a slice of this length, with any contents. Its capacity depends on earlier
// solves, so nothing but allocation may go by it.
func (s *Scratch[T]) Get(length int) []T {
	held, ok := s.pool.Get().(*[]T)
	if ok && cap(*held) >= length {
		return (*held)[:length]
	}
	return make([]T, length)
}

// Put takes a slice that is no longer in use.
func (s *Scratch[T]) Put(slice []T) {
	if 0 < cap(slice) && cap(slice) <= mostScratch {
		s.pool.Put(&slice)
	}
}
