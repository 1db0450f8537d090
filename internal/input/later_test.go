package input

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema/schematest"
)

func TestTableIsRefusedForWhatItCannotHold(t *testing.T) {
	for _, key := range []string{"resumable", "downtime", "setup_after_release"} {
		var out strings.Builder
		err := Write(&out, instance.Item{Instance: schematest.With(key)}, "xlsx")
		if err == nil || !strings.Contains(err.Error(), "no place for") || !strings.HasSuffix(err.Error(), key) || out.Len() > 0 {
			t.Errorf("%s: wrote %d bytes, %v", key, out.Len(), err)
		}
	}
}

// Write fails unless the table reads back as the same jobs.
func TestTablesCarryTheShop(t *testing.T) {
	for _, key := range []string{"closing_setup", "d", "deadline", "setup", "after", "reject_cost", "setup_cost_matrix"} {
		item := instance.Item{Instance: schematest.With(key)}
		for _, format := range []string{"csv", "xlsx"} {
			path := filepath.Join(t.TempDir(), "shop."+format)
			if err := WriteFile(path, item, format); err != nil {
				t.Fatalf("%s: %v", key, err)
			}
			again, err := ReadFile(path, Options{})
			if err != nil {
				t.Fatalf("%s: %v", key, err)
			}
			// A job alone in its family hands its setup to that.
			if keys := item.Problem().LaterKeysIn(again[0].Instance); !slices.Contains(keys, key) && key != "setup" {
				t.Errorf("%s as %s reads back with only %q", key, format, keys)
			}
		}
	}
}
