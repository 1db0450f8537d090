package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/schedbench/schedbench/problems"
)

func TestWorkLimitedRecordsAreTheSameOnAnyWorkers(t *testing.T) {
	t.Parallel()
	l := newLab(t)
	l.write("sweep.yaml", `
instances:
  - {generator: weighted-tardiness, params: {n: [60, 90]}, count: 2, solvers: [local, exact]}
  - {generator: kress, params: {families: [40, 50]}, solvers: [exact]}
limits: {work: 0.02, min_time: 0s}
skip_after_limit: true
`)
	l.run(0, sweepInto("one", "--workers=1")...)
	l.run(0, sweepInto("many", "--workers=6")...)
	one, many := l.records("one"), l.records("many")
	if !reflect.DeepEqual(one, many) {
		t.Errorf("one worker gave\n%+v\nand six\n%+v", one, many)
	}
	cut, skipped := 0, 0
	for _, r := range one {
		if r.CutBy == problems.LimitWork {
			cut++
		}
		if r.SkippedAfter != "" {
			skipped++
		}
	}
	if cut == 0 || skipped == 0 {
		t.Errorf("%d runs were cut off by work and %d skipped, so little was compared", cut, skipped)
	}
}

// busyChild returns a child of the process that has had half a second of CPU time, or 0.
func busyChild(parent int) int {
	files, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", parent))
	for _, file := range files {
		children, _ := os.ReadFile(file)
		for child := range strings.FieldsSeq(string(children)) {
			stat, _ := os.ReadFile("/proc/" + child + "/stat")
			const userTime, halfASecond = 13, 50 // see proc(5)
			fields := strings.Fields(string(stat))
			if len(fields) <= userTime {
				continue
			}
			if ticks, _ := strconv.Atoi(fields[userTime]); ticks >= halfASecond {
				pid, _ := strconv.Atoi(child)
				return pid
			}
		}
	}
	return 0
}

func TestRunKeepsTheScheduleOfAStoppedWorker(t *testing.T) {
	t.Parallel()
	if _, err := os.Stat("/proc/thread-self/children"); err != nil {
		t.Skip("this kernel does not list children")
	}
	l := newLab(t)
	l.write("sweep.yaml", "instances: [{generator: weighted-tardiness, params: {n: 200}}]\nsolvers: [local]\nkeep: [schedules]\n")
	// On a busy machine the solve may end before it has had the CPU time that shows that it has begun.
	for limit := time.Second; limit < 2*time.Minute; limit *= 3 {
		out := "out-" + limit.String()
		runner, wait := l.start(sweepInto(out, "--time-limit", limit.String())...)
		var worker int
		l.await("the solve", func() bool {
			worker = busyChild(runner.Pid)
			return worker != 0 || len(l.lines(out+"/records.jsonl")) > 0
		})
		if worker != 0 && syscall.Kill(worker, syscall.SIGSTOP) == nil {
			time.Sleep(limit + max(limit/10, time.Second))
			_ = syscall.Kill(worker, syscall.SIGCONT) // the runner may have given up on it
		}
		wait(0)
		r := l.records(out)[0]
		if !r.Overrun {
			continue
		}
		if r.Status != problems.StatusFeasible || r.CutBy != problems.LimitTime {
			t.Fatalf("%+v", r)
		}
		if said := l.run(0, "schedbench", "verify", out); !strings.Contains(said, "1 schedule verified") {
			t.Errorf("verify said %q", said)
		}
		return
	}
	t.Error("no run was marked as overrun")
}
