//go:build !windows

package proc

import "time"

// Stopwatch starts one, and returns the function that reads it.
func Stopwatch() func() time.Duration {
	began := time.Now()
	return func() time.Duration { return time.Since(began) }
}
