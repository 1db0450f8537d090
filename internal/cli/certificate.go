package cli

import (
	"context"
	"fmt"
	"os"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/problems"
)

// checkCertificateFile tells a file that cannot be opened from one that proves too little.
func checkCertificateFile(ctx context.Context, item instance.Item, sol problems.Solution, path string) error {
	if err := item.CheckCertifiable(); err != nil {
		return badInput(fmt.Errorf("--certificate: %w", err))
	}
	if target, err := os.Stat(path); err == nil && target.IsDir() {
		return badInput(fmt.Errorf("--certificate needs the name of a file, but %s is a folder", path))
	}
	file, err := os.Open(path)
	if err != nil {
		return badInput(fmt.Errorf("--certificate: %w", err))
	}
	defer func() { _ = file.Close() }() // it was only read
	if err := item.CheckCertificate(ctx, sol, file); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}
