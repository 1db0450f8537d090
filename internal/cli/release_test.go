package cli

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/results"
)

// Each of these holds a config of a release, and the run directory that it made.
const (
	release1 = "testdata/release1"
	release2 = "testdata/release2"
)

// printed runs schedbench, which must succeed, and returns both its streams.
func printed(t *testing.T, args ...string) string {
	t.Helper()
	output, err := exec.CommandContext(t.Context(), "schedbench", args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%q: %v\n%s", args, err, output)
	}
	return string(output)
}

// runReleased runs a release's config into dir, and returns what it printed.
func runReleased(t *testing.T, release, dir string, flags ...string) string {
	t.Helper()
	_, err := exec.LookPath("sh")
	if err != nil && release == release1 {
		t.Skip("the config's own solver needs sh")
	}
	return printed(t, append([]string{"run", filepath.Join(release, "config.yaml"), "--out", dir}, flags...)...)
}

// copyRun returns a copy of a release's run directory.
func copyRun(t *testing.T, release string) string {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(filepath.Join(release, "run"))); err != nil {
		t.Fatal(err)
	}
	return dir
}

// answers returns, by run key, what no later build may change.
func answers(t *testing.T, dir string) map[string]string {
	t.Helper()
	all := map[string]string{}
	err := results.Scan(dir, func(r results.Record) error {
		if r.Objective == nil {
			return fmt.Errorf("%s on %s is %s: %s", r.Solver, r.Instance, r.Status, r.Message)
		}
		all[r.Key] += fmt.Sprintln(r.Problem, r.Group, r.Instance, r.InstanceHash, r.Solver, r.Eps, r.Status, *r.Objective, r.CostDecimals)
		return nil
	})
	if err != nil || len(all) == 0 {
		t.Fatalf("%d records in %s: %v", len(all), dir, err)
	}
	return all
}

func wantReleasedAnswers(t *testing.T, release, dir string) {
	t.Helper()
	if got, want := answers(t, dir), answers(t, filepath.Join(release, "run")); !maps.Equal(got, want) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
}

func TestReleasedConfigGivesTheSameRuns(t *testing.T) {
	for _, release := range []string{release2, release1} {
		dir := t.TempDir()
		runReleased(t, release, dir)
		wantReleasedAnswers(t, release, dir)
	}
}

func TestReleasedDirectoryOpensWhole(t *testing.T) {
	dir := copyRun(t, release2)
	if output := printed(t, "verify", dir); !strings.Contains(output, "9 schedules verified, 0 failures") {
		t.Errorf("verify printed\n%s", output)
	}
	best := filepath.Join(t.TempDir(), "best.json")
	shown, err := exec.CommandContext(t.Context(), "schedbench", "show", dir, "matrix").Output()
	if err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(best, shown, 0o666); err != nil {
		t.Fatal(err)
	}
	printed(t, "check", filepath.Join(release2, "files", "matrix.json"), best)
}

func TestFinishedReleasedDirectorySolvesNothingAgain(t *testing.T) {
	dir := copyRun(t, release2)
	output := runReleased(t, release2, dir, "--keep-old-builds")
	if !strings.Contains(output, "nothing to do, 9 runs already done") {
		t.Errorf("it printed\n%s", output)
	}
	for _, name := range []string{"records.jsonl", "schedules.jsonl", "instances.zip", "plan.txt"} {
		was, errWas := os.ReadFile(filepath.Join(release2, "run", name))
		is, errIs := os.ReadFile(filepath.Join(dir, name))
		if err := errors.Join(errWas, errIs); err != nil || !bytes.Equal(was, is) {
			t.Errorf("%s has changed (%v)", name, err)
		}
	}
}

func TestReleasedDirectoryResumes(t *testing.T) {
	dir := copyRun(t, release1)
	path := filepath.Join(dir, "records.jsonl")
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	// As a kill leaves it: two runs missing, and a third half written.
	lines := strings.SplitAfter(string(data), "\n")
	kept := strings.Join(lines[3:], "")
	if err := os.WriteFile(path, []byte(kept+lines[0][:40]), 0o666); err != nil {
		t.Fatal(err)
	}
	if output := runReleased(t, release1, dir, "--keep-old-builds", "--report"); !strings.Contains(output, "3 runs to do") {
		t.Errorf("it printed\n%s", output)
	}
	wantReleasedAnswers(t, release1, dir)
	if data, err = os.ReadFile(path); err != nil || !strings.HasPrefix(string(data), kept) {
		t.Errorf("the release's records were rewritten (%v)", err)
	}
	if output, err := exec.CommandContext(t.Context(), "schedbench", "verify", dir).CombinedOutput(); err != nil || !strings.Contains(string(output), "stored no schedules") {
		t.Errorf("verify: %v\n%s", err, output)
	}
}
