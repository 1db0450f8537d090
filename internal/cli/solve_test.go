package cli

import (
	"context"
	"io"
	"strings"
	"testing"
)

// cancelOnWrite stands for a Ctrl-C that comes once the table has been read.
type cancelOnWrite context.CancelFunc

func (cancel cancelOnWrite) Write(p []byte) (int, error) {
	cancel()
	return len(p), nil
}

func TestInterruptedSolvePrintsItsBest(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var out strings.Builder
	status := execute(ctx, "", []string{"solve", "../../examples/setup-cost.csv", "--json"}, nil, &out, cancelOnWrite(cancel))
	if status != exitInterrupted || strings.Count(out.String(), `"job"`) != 8 {
		t.Errorf("exit status %d with\n%s", status, &out)
	}
}

func TestInterruptEndsTheWaitForInput(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	silent, w := io.Pipe()
	t.Cleanup(func() { _ = w.Close() })
	if status := execute(ctx, "", []string{"solve", "-"}, silent, io.Discard, io.Discard); status != exitInterrupted {
		t.Errorf("exit status %d", status)
	}
}
