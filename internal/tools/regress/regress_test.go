package main

import (
	"os/exec"
	"path/filepath"
	"testing"
)

// The measurement is run seldom, so a change to Solve could break it unnoticed.
func TestPlantedSlowdownCompiles(t *testing.T) {
	root, err := filepath.Abs("../../..")
	if err != nil {
		t.Fatal(err)
	}
	overlay, err := plantSlowdown(root, t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	if _, err := output(exec.Command(goTool(), "build", "-C", root, "-overlay", overlay, "./solvers")); err != nil {
		t.Error(err)
	}
}
