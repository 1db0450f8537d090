package input

import (
	"strings"
	"testing"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema/schematest"
)

func TestTableIsRefusedForWhatItCannotHold(t *testing.T) {
	for _, key := range []string{"resumable", "downtime", "after", "setup_cost_matrix", "setup"} {
		var out strings.Builder
		err := Write(&out, instance.Item{Instance: schematest.With(key)}, "xlsx")
		if err == nil || !strings.Contains(err.Error(), "no place for") || !strings.HasSuffix(err.Error(), key) || out.Len() > 0 {
			t.Errorf("%s: wrote %d bytes, %v", key, out.Len(), err)
		}
	}
}
