package lawlermoore

import (
	"testing"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/prooftest"
)

func TestProvesTheOptimum(t *testing.T) { prooftest.Proves(t, Method) }
