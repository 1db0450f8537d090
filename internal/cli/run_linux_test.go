package cli

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/schedbench/schedbench/results"
)

// The solver "gated" makes a sweep stop at a known point. While the file "gate"
// exists, its sixth call and all later ones start a grandchild, write down their
// processes in "stuck", and wait for the gate to go.
const (
	gatedConfig = `
name: it's a $test
instances: [{generator: kress, params: {families: [2, 3]}, count: 6}]
solvers: [alg1, exact, {name: gated, command: [sh, gated.sh, "{instance}"]}]
limits: {time: 5m, memory: 256MiB, min_time: 0s}
keep: [schedules, logs]
`
	gatedScript = `
echo >>calls
if [ -e gate ] && [ "$(wc -l <calls)" -gt 5 ]; then
	setsid sleep 300 &
	echo $PPID $$ $! ${SLURM_JOB_ID-} >>stuck
	while [ -e gate ]; do sleep 0.05; done
fi
echo '{"status":"none"}'
`
	gatedRuns, gatedCalls = 36, 12
)

// lab is a folder with the gated experiment.
type lab struct {
	*testing.T
	dir string
	env []string
}

func newLab(t *testing.T) lab {
	l := lab{T: t, dir: filepath.Join(t.TempDir(), "50%a it's"), env: os.Environ()}
	l.check(os.Mkdir(l.dir, 0o777))
	l.write("sweep.yaml", gatedConfig)
	l.write("gated.sh", gatedScript)
	return l
}

func (l lab) check(err error) {
	l.Helper()
	if err != nil {
		l.Fatal(err)
	}
}

func (l lab) path(name string) string { return filepath.Join(l.dir, name) }

func (l lab) write(name, text string) { l.check(os.WriteFile(l.path(name), []byte(text), 0o666)) }

func (l lab) lines(name string) []string {
	text, _ := os.ReadFile(l.path(name))
	return slices.Collect(strings.Lines(string(text)))
}

// start starts a program, which the test's end kills. Its wait checks the exit
// status, -1 for a signal, and returns all the output.
func (l lab) start(args ...string) (p *os.Process, wait func(status int) string) {
	cmd := exec.CommandContext(l.Context(), args[0], args[1:]...)
	var out bytes.Buffer
	cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr = l.dir, l.env, &out, &out
	l.check(cmd.Start())
	return cmd.Process, func(status int) string {
		l.Helper()
		if _ = cmd.Wait(); cmd.ProcessState.ExitCode() != status {
			l.Fatalf("%q: %v, want status %d:\n%s", args, cmd.ProcessState, status, &out)
		}
		return out.String()
	}
}

func (l lab) run(status int, args ...string) string {
	l.Helper()
	_, wait := l.start(args...)
	return wait(status)
}

func sweepInto(out string, flags ...string) []string {
	return append([]string{"schedbench", "run", "sweep.yaml", "--out", out}, flags...)
}

func (l lab) await(what string, happened func() bool) {
	l.Helper()
	for began := time.Now(); !happened(); time.Sleep(20 * time.Millisecond) {
		if time.Since(began) > 5*time.Minute {
			l.Fatalf("still waiting for %s", what)
		}
	}
}

// stuck waits for so many calls to reach the gate, and returns for each the ids
// of its worker, solver, grandchild and Slurm job.
func (l lab) stuck(calls int) (ids [][]string) {
	l.await("the gate", func() bool { return len(l.lines("stuck")) >= calls })
	for _, line := range l.lines("stuck") {
		ids = append(ids, strings.Fields(line))
	}
	return ids
}

func (l lab) awaitEnd(pids []string) {
	for _, pid := range pids {
		l.await("the end of process "+pid, func() bool {
			stat, err := os.ReadFile("/proc/" + pid + "/stat")
			return err != nil || bytes.Contains(stat, []byte(") Z "))
		})
	}
}

// records reads the lines themselves, since Scan would hide a doubled run.
func (l lab) records(out string) (all []results.Record) {
	entries, err := os.ReadDir(l.path(out))
	l.check(err)
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), "records") {
			continue
		}
		for _, line := range l.lines(filepath.Join(out, entry.Name())) {
			var r results.Record
			l.check(r.UnmarshalJSON([]byte(line)))
			r.Seconds, r.CPUSeconds, r.PeakBytes = 0, 0, 0
			for i := range r.Progress {
				r.Progress[i].Seconds = 0
			}
			all = append(all, r)
		}
	}
	slices.SortFunc(all, func(a, b results.Record) int { return cmp.Compare(a.Key, b.Key) })
	return all
}

// wantUndisturbed compares "out" with a run that nothing disturbs, and checks
// that no more calls were repeated than were cut short, and that nothing is lost.
func (l lab) wantUndisturbed(cutShort int) {
	l.Helper()
	if calls := len(l.lines("calls")); calls > gatedCalls+cutShort {
		l.Errorf("%d calls of the solver, want at most %d", calls, gatedCalls+cutShort)
	}
	if out := l.run(0, "schedbench", "verify", "out"); strings.Contains(out, "warning") {
		l.Errorf("verify said %q", out)
	}
	if logs, _ := os.ReadDir(l.path("out/logs")); len(logs) < gatedCalls {
		l.Errorf("%d logs, want %d", len(logs), gatedCalls)
	}
	l.run(0, sweepInto("undisturbed", "--workers=1")...)
	if got, want := l.records("out"), l.records("undisturbed"); len(want) != gatedRuns || !reflect.DeepEqual(got, want) {
		l.Errorf("got %d records, want %d:\n%+v\n%+v", len(got), len(want), got, want)
	}
}

func TestRunSurvivesASignal(t *testing.T) {
	for signal, status := range map[syscall.Signal]int{syscall.SIGKILL: -1, syscall.SIGINT: 130} {
		t.Run(signal.String(), func(t *testing.T) {
			t.Parallel()
			l := newLab(t)
			l.write("gate", "")
			runner, wait := l.start(sweepInto("out", "--workers=2")...)
			stuck := l.stuck(2)
			if out := l.run(2, sweepInto("out")...); !strings.Contains(out, "another runner") {
				t.Errorf("a second runner said %q", out)
			}
			l.check(runner.Signal(signal))
			wait(status)
			l.awaitEnd(slices.Concat(stuck[0][:3], stuck[1][:3]))
			if out := l.run(0, "schedbench", "report", "out"); !strings.Contains(strings.ToLower(out), "partial") {
				t.Errorf("the report does not say that it is partial:\n%s", out)
			}
			l.check(os.Remove(l.path("gate")))
			l.write("out/records.jsonl", strings.Join(l.lines("out/records.jsonl"), "")+`{"key":"torn`)
			l.write("out/schedules.jsonl", strings.Join(l.lines("out/schedules.jsonl"), "")+`{"key":"torn`)
			l.run(0, sweepInto("out")...)
			l.wantUndisturbed(2)
		})
	}
}

func TestRunSurvivesAKilledWorker(t *testing.T) {
	t.Parallel()
	l := newLab(t)
	l.write("gate", "")
	_, wait := l.start(sweepInto("out", "--workers=2")...)
	victim := l.stuck(2)[0]
	pid, _ := strconv.Atoi(victim[0])
	l.check(syscall.Kill(pid, syscall.SIGKILL))
	l.awaitEnd(victim[:3])
	l.check(os.Remove(l.path("gate")))
	wait(0)
	l.wantUndisturbed(1)
}

func TestRunSurvivesAFailedWrite(t *testing.T) {
	t.Parallel()
	l := newLab(t)
	// Files may grow to 16 blocks of 512 bytes, which ends a record midway.
	out := l.run(1, append([]string{"sh", "-c", `ulimit -f 16; exec "$@"`, "sh"}, sweepInto("out", "--workers=2")...)...)
	if kept := len(l.records("out")); kept == 0 || !strings.Contains(out, "cannot record a run") || !strings.Contains(out, fmt.Sprint(gatedRuns-kept, " runs left")) {
		t.Errorf("%d records, and the output:\n%s", kept, out)
	}
	l.run(0, sweepInto("out")...)
	l.wantUndisturbed(2)
}

// Each file in turn is the one that outgrows 16 blocks. No run is then on record without it.
func TestRunSurvivesAFullDisk(t *testing.T) {
	for name, c := range map[string]struct{ jobs, solver, said string }{
		"schedule": {"4000", "edd", "cannot record a run"},
		"log":      {"5", `{name: loud, output: order, command: [sh, -c, "od -N 40000 /dev/urandom; echo 1 2 3 4 5"]}`, "cannot record a run"},
		"instance": {"1000", `{name: mine, output: order, command: [seq, "-s,", "1000"]}`, "cannot write the instance"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			l := newLab(t)
			l.write("sweep.yaml", fmt.Sprintf("keep: [logs]\ninstances: [{generator: weighted-tardiness, params: {n: %s}}]\nsolvers: [%s]\n", c.jobs, c.solver))
			out := l.run(1, append([]string{"sh", "-c", `ulimit -f 16; exec "$@"`, "sh"}, sweepInto("out")...)...)
			if len(l.records("out")) > 0 || !strings.Contains(out, c.said) || !strings.Contains(out, "1 run left") {
				t.Errorf("the records are %+v, and the output:\n%s", l.records("out"), out)
			}
			l.run(0, sweepInto("out")...)
			if out := l.run(0, "schedbench", "verify", "out"); !strings.Contains(out, "1 schedule verified") {
				t.Errorf("verify said %q", out)
			}
		})
	}
}

func TestRunShardsTogether(t *testing.T) {
	t.Parallel()
	l := newLab(t)
	l.write("gate", "")
	_, first := l.start(sweepInto("out", "--workers=1", "--shard=1/2")...)
	_, second := l.start(sweepInto("out", "--workers=1", "--shard=2/2")...)
	l.stuck(1)
	// A shard that started late could find the third one's lock.
	l.await("both shards", func() bool {
		files, _ := filepath.Glob(l.path("out/records-?-of-2.jsonl"))
		return len(files) == 2
	})
	l.run(2, sweepInto("out", "--shard=1/3")...)
	l.check(os.Remove(l.path("gate")))
	first(0)
	second(0)
	if got := len(l.lines("out/records-2-of-2.jsonl")); got != gatedRuns/2 {
		t.Errorf("shard 2/2 has %d records", got)
	}
	l.wantUndisturbed(0)
}

func TestRunKeepsItsBuildWhenRebuilt(t *testing.T) {
	t.Parallel()
	l := newLab(t)
	l.run(0, "sh", "-c", `cp "$(command -v schedbench)" . && touch gate`)
	_, wait := l.start("./schedbench", "run", "sweep.yaml", "--out=out", "--workers=1")
	victim := l.stuck(1)[0]
	l.run(0, "sh", "-c", `mv schedbench old && cp old schedbench && echo >>schedbench && mkdir new && mv schedbench new && cp /bin/false schedbench && rm old`)
	pid, _ := strconv.Atoi(victim[0])
	l.check(syscall.Kill(pid, syscall.SIGKILL))
	l.check(os.Remove(l.path("gate")))
	wait(0)
	l.wantUndisturbed(1)
	if out := l.run(2, "new/schedbench", "run", "sweep.yaml", "--out=out"); !strings.Contains(out, "24 runs: schedbench was build") {
		t.Errorf("a new build said %q", out)
	}
}
