package exchange

import (
	"errors"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema/schematest"
	"github.com/schedbench/schedbench/solvers"
)

func TestPlainTextHidesNoLaterField(t *testing.T) {
	for key := range schematest.Changes {
		err := writeText(new(strings.Builder), instance.Item{Instance: schematest.With(key)}, []string{"p", "r", "w", "setup_matrix"})
		harmless := key == "d" || key == "setup"
		refused := errors.Is(err, solvers.ErrRefused) && strings.Contains(err.Error(), "instance's "+key)
		if harmless && err != nil || !harmless && !refused {
			t.Errorf("with %s: %v", key, err)
		}
	}
}

func TestPlainTextCarriesDeadlines(t *testing.T) {
	in := schematest.With("closing_setup")
	for j := range in.Jobs {
		in.Jobs[j].Deadline = new(int64(20 + j))
	}
	var out strings.Builder
	err := writeText(&out, instance.Item{Instance: in}, []string{"deadline", "closing_setup"})
	if want := "3\n20 0\n21 1\n22 0\n"; err != nil || out.String() != want {
		t.Errorf("got %q, %v; want %q", out.String(), err, want)
	}
}

func TestPlainTextHasAJobsOwnSetup(t *testing.T) {
	var out strings.Builder
	err := writeText(&out, instance.Item{Instance: schematest.With("setup")}, []string{"id", "setup"})
	if want := "3\na 2\n2 0\nc 2\n"; err != nil || out.String() != want {
		t.Errorf("got %q, %v; want %q", out.String(), err, want)
	}
}

func TestPlainTextRefusesAMissingTime(t *testing.T) {
	err := writeText(new(strings.Builder), instance.Item{Instance: schematest.With("d")}, []string{"p", "d"})
	if !errors.Is(err, solvers.ErrRefused) || !strings.Contains(err.Error(), `job "a" has no due date`) {
		t.Errorf("got %v", err)
	}
}
