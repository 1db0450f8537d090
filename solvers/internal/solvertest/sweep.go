package solvertest

import "os"

// Sweep chooses between two extents of a test that is too long for make test: that of
// a sample, or with SCHEDBENCH_TEST_WHOLE set, as in .ci/run, that of the whole.
func Sweep[Extent int | uint64](sample, whole Extent) Extent {
	if os.Getenv("SCHEDBENCH_TEST_WHOLE") == "" {
		return sample
	}
	return whole
}
