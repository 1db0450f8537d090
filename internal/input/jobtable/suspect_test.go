package jobtable

import (
	"testing"

	"github.com/schedbench/schedbench/internal/instance/schema"
)

func TestAChangeoversCostIsNotItsTime(t *testing.T) {
	for header, want := range map[string]field{
		"Tool change":       schema.Setup,
		"Tool change cost":  schema.SetupCost,
		"Cost of washout":   schema.SetupCost,
		"Reinigung":         schema.Setup,
		"Reinigungskosten":  schema.SetupCost,
		"Coste de limpieza": schema.SetupCost,
	} {
		if s := suspectNamed(header); s == nil || s.field != want {
			t.Errorf("%q is taken for %+v, not %s", header, s, want.Key)
		}
	}
}
