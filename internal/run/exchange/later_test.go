package exchange

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/internal/input/config"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema/schematest"
	"github.com/schedbench/schedbench/solvers"
)

func TestPlainTextHidesNoLaterField(t *testing.T) {
	schematest.Install(t)
	protocol := config.Protocol{Input: config.FormText, Columns: []string{"p", "r", "d", "w", "setup_matrix"}}
	for key := range schematest.Changes {
		x := Exchange{protocol: protocol, item: instance.Item{Instance: schematest.With(key)}}
		want := []string{key}
		if key == "d" || key == "setup" {
			want = nil // The columns have them.
		}
		if got := x.Unseen(); !slices.Equal(got, want) {
			t.Errorf("with %s, unseen are %q", key, got)
		}
	}
}

func TestPlainTextHasAJobsOwnSetup(t *testing.T) {
	schematest.Install(t)
	var out strings.Builder
	err := writeText(&out, instance.Item{Instance: schematest.With("setup")}, []string{"id", "setup"})
	if want := "3\na 2\n2 0\nc 2\n"; err != nil || out.String() != want {
		t.Errorf("got %q, %v; want %q", out.String(), err, want)
	}
}

func TestPlainTextRefusesAMissingTime(t *testing.T) {
	schematest.Install(t)
	err := writeText(new(strings.Builder), instance.Item{Instance: schematest.With("d")}, []string{"p", "d"})
	if !errors.Is(err, solvers.ErrRefused) || !strings.Contains(err.Error(), `job "a" has no due date`) {
		t.Errorf("got %v", err)
	}
}
