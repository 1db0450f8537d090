package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
)

func compareWithCommit(ctx context.Context, current side, ref string) error {
	program, err := buildCommit(ctx, ref)
	if err != nil {
		return err
	}
	old := side{program: program, config: filepath.Join("configs", suite+".yaml"), dir: filepath.Join(*out, "old"), lenient: true}
	if err := os.RemoveAll(old.dir); err != nil {
		return err
	}
	if err := old.run(ctx, "--dry-run"); err != nil {
		fmt.Fprintf(os.Stderr, "warning: %s runs its own suite, as it refuses this one: %v", ref, err)
		old.config = suite
	}
	fmt.Fprintf(os.Stderr, "timing both builds in %d turns\n", *repeats)
	if err := timeSides(ctx, 1, old, current); err != nil {
		return err
	}
	flags := []string{"--drift", "0"}
	// The CPU clock of Windows is too coarse for the suite.
	if runtime.GOOS != "windows" {
		flags = append(flags, "--cpu-time")
	}
	return current.compareWith(ctx, old.dir, flags...)
}

// buildCommit builds in a throwaway clone, which leaves the checkout alone.
func buildCommit(ctx context.Context, ref string) (program string, err error) {
	commit, err := output(exec.CommandContext(ctx, "git", "rev-parse", "--verify", "--end-of-options", ref+"^{commit}"))
	if err != nil {
		return "", fmt.Errorf("%q is not a commit: %w", ref, err)
	}
	source, err := os.MkdirTemp("", "schedbench-base-")
	if err != nil {
		return "", err
	}
	defer func() { _ = os.RemoveAll(source) }()
	fmt.Fprintf(os.Stderr, "building %s (%.12s)\n", ref, commit)
	program = executable(*out, "schedbench-base")
	const stamp = "-X github.com/schedbench/schedbench/internal/version."
	for _, args := range [][]string{
		{"git", "clone", "--quiet", "--shared", "--no-checkout", ".", source},
		{"git", "-C", source, "checkout", "--quiet", "--detach", commit},
		{goTool(), "build", "-C", source, "-ldflags", stamp + "release=" + commit[:7] + " " + stamp + "commit=" + commit, "-o", program, "./cmd/schedbench"},
	} {
		if _, err := output(exec.CommandContext(ctx, args[0], args[1:]...)); err != nil {
			return "", err
		}
	}
	return program, nil
}

func goTool() string { return cmp.Or(os.Getenv("GO"), "go") }
