package cli

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/schedbench/schedbench/results"
)

// timedSweep runs a config from start to exit, planning and the final audit
// included. Its peak is the largest resident size of the runner or a worker.
func timedSweep(b *testing.B, config string, workers int) (wall, solving time.Duration, peak int64) {
	dir := b.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "sweep.yaml"), []byte(config), 0o666); err != nil {
		b.Fatal(err)
	}
	cmd := exec.Command("schedbench", "run", "sweep.yaml", "--out=out", fmt.Sprint("--workers=", workers))
	cmd.Dir = dir
	began := time.Now()
	if out, err := cmd.CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, out)
	}
	wall = time.Since(began)
	err := results.Scan(filepath.Join(dir, "out"), func(r results.Record) error {
		if r.CutOff || !r.Status.HasSchedule() {
			return fmt.Errorf("a run ended as %s", r.Status)
		}
		solving += time.Duration(r.Seconds * 1e9)
		return nil
	})
	if err != nil {
		b.Fatal(err)
	}
	return wall, solving, int64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) << 10 //nolint:unconvert // 32 bits on some systems
}

// tinyRuns gives each run an instance of its own, the hardest case for the runner.
func tinyRuns(count int) string {
	return fmt.Sprintf("instances: [{generator: kress, params: {families: 3}, count: %d}]\nsolvers: [edd]\nlimits: {min_time: 0s}\n", count)
}

// The target is at most 0.3 ms a run.
func BenchmarkRunOverhead(b *testing.B) {
	const runs = 100_000
	for b.Loop() {
		wall, solving, _ := timedSweep(b, tinyRuns(runs), 1)
		b.ReportMetric((wall-solving).Seconds()*1000/runs, "overhead-ms/run")
	}
}

// The target is at least 1.8 where solving is nearly all the work. On solves of a
// few milliseconds it is less, probably as a single worker leaves the runner a core.
func BenchmarkRunSecondCore(b *testing.B) {
	for _, c := range []struct{ families, count int }{{15, 600}, {25, 300}} {
		config := fmt.Sprintf("instances: [{generator: kress, params: {families: %d}, count: %d}]\n", c.families, c.count) +
			"solvers: [exact]\nlimits: {time: 1m, min_time: 0s}\n"
		b.Run(fmt.Sprint("F=", c.families), func(b *testing.B) {
			for b.Loop() {
				one, solving, _ := timedSweep(b, config, 1)
				two, _, _ := timedSweep(b, config, 2)
				b.ReportMetric(one.Seconds()/two.Seconds(), "speedup")
				b.ReportMetric(solving.Seconds()*1000/float64(c.count), "ms/solve")
			}
		})
	}
}

// The target is under 500 MiB.
func BenchmarkRunMillion(b *testing.B) {
	for b.Loop() {
		_, _, peak := timedSweep(b, tinyRuns(1_000_000), 2)
		b.ReportMetric(float64(peak)/(1<<20), "peak-MiB")
	}
}
