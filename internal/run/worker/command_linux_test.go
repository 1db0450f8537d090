package worker

import (
	"cmp"
	"fmt"
	"math"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/schedbench/schedbench/internal/input/config"
)

// summary is the status, the objective if there is one, the bound, and "cut" after a limit.
func summary(out Outcome) string {
	text := string(out.Status)
	if out.Status.HasSchedule() {
		text += fmt.Sprint(" ", out.Objective)
	}
	if out.LowerBound > 0 {
		text += fmt.Sprint(" >=", out.LowerBound)
	}
	if out.CutOff {
		text += " cut"
	}
	return text
}

// orderJob runs a script that gets the instance as $0. The order "a b" costs 6, and "b a" 5.
// $NEARLY is a little less than the limit, and $LATER a little less than half the grace more.
func orderJob(script string, limit time.Duration) Job {
	job := newJob(script, cmp.Or(limit, unreached))
	job.Solver.Command = append(job.Solver.Command, "{instance}")
	job.Solver.Protocol = config.Protocol{
		Input: config.FormText, Columns: []string{"p", "w", "u", "d"}, Output: config.FormOrder,
		Optimal: "proven", LowerBound: `bound (\S+)`, OKExit: []int{10}, Stdin: true, Env: map[string]string{"OWN": "{dir}"},
	}
	job.Solver.Env["NEARLY"] = fmt.Sprint(0.85 * limit.Seconds())
	job.Solver.Env["LATER"] = fmt.Sprint(limit.Seconds() + 0.48*Grace(limit).Seconds())
	job.KeepBelow = math.MaxInt64
	return job
}

func TestPlainTextSolvers(t *testing.T) {
	t.Parallel()
	const short = 500 * time.Millisecond
	for name, c := range map[string]struct {
		script, want, message string
		limit                 time.Duration
		// stored is the job that starts the schedule that is kept.
		stored string
	}{
		"the best counts":     {script: "echo log; echo a b; echo b a; echo a b", want: "feasible 5", stored: "b"},
		"proof":               {script: "echo proven >&2; echo b a", want: "optimal 5 >=5", stored: "b"},
		"bound":               {script: "echo bound 3.7; echo bound 2; printf '0,1'", want: "feasible 6 >=3", stored: "a"},
		"false bound":         {script: "echo bound 7; echo a b", want: "invalid", message: "bound", stored: "a"},
		"unreadable":          {script: "echo a a", want: "error", message: "`a a`"},
		"standard input":      {script: `read n; [ "$n" = 2 ] && echo a b`, want: "feasible 6", stored: "a"},
		"allowed exit":        {script: "echo a b; exit 10", want: "feasible 6", stored: "a"},
		"crash after answer":  {script: "echo a b; exit 11", want: "error", message: "ok_exit: 11", stored: "a"},
		"empty folder":        {script: `[ -z "$(ls -A "$OWN")" ] && [ "$TMPDIR" = "$OWN" ] && touch "$OWN/x" && echo a b`, want: "feasible 6", stored: "a"},
		"leftover file":       {script: `[ ! -e "$0.sol" ] && echo a b >"$0.sol" && cat "$0.sol"`, want: "feasible 6", stored: "a"},
		"solution file":       {script: "echo a b; echo b a >{solution}; echo proven", want: "optimal 5 >=5", stored: "b"},
		"no solution file":    {script: "echo a b; : {solution}", want: "error", message: "without writing"},
		"refused memory":      {script: "echo a b; echo proven; echo std::bad_alloc >&2; exit 1", want: "feasible 6 cut", message: "refused", stored: "a"},
		"answers then hangs":  {script: "trap '' TERM; echo a b; sleep 60", limit: short, want: "feasible 6 cut", stored: "a"},
		"file then hangs":     {script: "trap '' TERM; echo a b >{solution}; sleep 60", limit: short, want: "feasible 6 cut", stored: "a"},
		"killed before order": {script: "trap '' TERM; echo a b; echo proven; sleep 60", limit: short, want: "feasible 6 cut", stored: "a"},
		"only a bound":        {script: "trap '' TERM; echo bound 4; sleep 60", limit: short, want: "timeout >=4 cut"},
		"own time limit":      {script: ": {time_limit} {solution}; echo bound 4; sleep $NEARLY", limit: 2 * time.Second, want: "timeout >=4 cut"},
		"stops itself":        {script: ": {time_limit}; echo a b; sleep $NEARLY", limit: 2 * time.Second, want: "feasible 6 cut", stored: "a"},
		"proves at the end":   {script: ": {time_limit}; echo b a; echo proven; sleep $NEARLY", limit: 2 * time.Second, want: "optimal 5 >=5", stored: "b"},
		"gives up at once":    {script: ": {time_limit} {solution}", want: "error", message: "without writing"},
		// A signal half-way through the grace would buy the better order.
		"waits for the signal": {script: "best='a b'; trap 'echo $best; exit' TERM; sleep $LATER & wait; best='b a'; sleep 60 & wait", limit: short, want: "feasible 6 cut", stored: "a"},
		"flood of logs":        {script: "echo a b; exec cat /dev/zero", want: "error", message: "printed more than 32 MiB", stored: "a"},
		"flood of answers":     {script: `yes "$(printf 'a b%1000s' '')"`, want: "error", message: "printed more than 32 MiB", stored: "a"},
		"flood in a file":      {script: "echo a b >{solution}; truncate -s 1G {solution}", want: "error", message: "printed more than 32 MiB", stored: "?"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w, rounds := newWorker(t), 1
			if name == "empty folder" || name == "leftover file" {
				rounds = 2
			}
			for range rounds {
				patiently(t, cmp.Or(c.limit, unreached), func(limit time.Duration) error {
					out := mustRun(t, w, orderJob(c.script, limit))
					stored := strings.TrimPrefix(string(out.Schedule), `{"jobs":["`)
					if summary(out) != c.want || !strings.Contains(out.Message, c.message) || c.stored != "?" && stored[:min(1, len(stored))] != c.stored {
						return fmt.Errorf("got %s with %q and the schedule %s, want %s", summary(out), out.Message, out.Schedule, c.want)
					}
					return nil
				})
			}
		})
	}
}

func TestAnswersAreStampedAndLogged(t *testing.T) {
	t.Parallel()
	job := orderJob("echo a b; sleep 0.3; echo bound 4 >&2; sleep 0.1; echo b a", 0)
	job.KeepLog = true
	out := mustRun(t, newWorker(t), job)
	// A busy machine may read the bound before the first answer, which is on the other stream.
	p := slices.DeleteFunc(out.Progress, func(p Point) bool { return p.Objective == NoObjective })
	if len(p) < 2 || p[0].Objective != 6 || p[len(p)-1].Objective != 5 || p[len(p)-1].LowerBound != 4 || p[len(p)-1].Seconds < 0.4 || p[len(p)-1].Seconds > out.Seconds {
		t.Errorf("progress %v in %v s", p, out.Seconds)
	}
	if log := unzip(t, out.Log); len(log) != len("a b\nbound 4\nb a\n") || !strings.Contains(log, "bound 4\n") {
		t.Errorf("the log is %q", log)
	}
}

func TestNoProofWithoutTheWholeInstance(t *testing.T) {
	t.Parallel()
	job := orderJob("echo proven; echo bound 6; echo a b", 0)
	job.Solver.Columns = []string{"p", "d"}
	if out := mustRun(t, newWorker(t), job); summary(out) != "feasible 6" || !strings.Contains(out.Message, "leaves out the instance's w") {
		t.Errorf("got %s with %q", summary(out), out.Message)
	}
}

func TestSharedPagesCountOnce(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("perl"); err != nil {
		t.Skip("needs perl to fork")
	}
	out := mustRun(t, newWorker(t), orderJob(`perl -e '$x = "a"; $x x= 30 << 20; fork or do { sleep 1; exit } for 1..4; 1 while wait > 0; print "a b"'`, 0))
	if summary(out) != "feasible 6" || out.PeakBytes < 30*mib {
		t.Errorf("got %s with a peak of %d MiB", summary(out), out.PeakBytes/mib)
	}
}

// The checker gets the instance as $0 and the answer as $1.
func TestOwnProblems(t *testing.T) {
	t.Parallel()
	const short, copies = 500 * time.Millisecond, `cat "$1"`
	for name, c := range map[string]struct {
		solver, checker, want, message string
		limit, checkLimit              time.Duration
		unjudged                       bool
	}{
		"decimal cost":       {solver: `cat "$0"`, checker: `cmp "$0" "$1" && cat "$1"`, want: "feasible 1250"},
		"solution file":      {solver: "echo log; echo 3 >{solution}", checker: copies, want: "feasible 300"},
		"proof":              {solver: "echo proven >&2; echo 3", checker: copies, want: "optimal 300 >=300"},
		"false bound":        {solver: "echo bound 4 >&2; echo 3", checker: copies, want: "invalid", message: "lower bound 4, above the cost 3"},
		"changed instance":   {solver: `echo 0 >"$0"; echo x`, checker: `cat "$0"`, want: "feasible 1250"},
		"wrong":              {solver: "echo 3", checker: "echo job 2 is missing; exit 1", want: "invalid", message: "rejects the answer: job 2 is missing"},
		"solver crashes":     {solver: "echo log; exit 3", checker: "exit 1", want: "error", message: "exit status 3; its output ends:\nlog"},
		"refused memory":     {solver: "echo log; echo MemoryError >&2; exit 1", checker: "exit 1", want: "memout cut"},
		"answers then hangs": {solver: "trap '' TERM; echo 3; sleep 60", limit: short, checker: copies, want: "feasible 300 cut"},
		"logs then hangs":    {solver: "echo log; sleep 60", limit: short, checker: "exit 1", want: "timeout cut"},
		"answers then grows": {solver: "echo 3; " + hog(100, time.Hour), checker: copies, want: "memout cut", unjudged: true},
		"checker hangs":      {solver: "echo 3", checker: "sleep 60", checkLimit: short, want: "error", message: "the checker failed: it did not end within 500ms", unjudged: true},
		"checker crashes":    {solver: "echo 3", checker: "kill -SEGV $$", want: "error", message: "the checker failed: it ended with signal", unjudged: true},
		"checker exits 2":    {solver: "echo 3", checker: "exit 2", want: "error", message: "the checker failed", unjudged: true},
		"checker raises":     {solver: "echo 3", checker: "echo 'Traceback (most recent call last):' >&2; exit 1", want: "error", message: "the checker failed", unjudged: true},
		"checker floods":     {solver: "echo 3", checker: "yes", want: "error", message: "printed more than 1 MiB", unjudged: true},
		"checker chats":      {solver: "echo 3", checker: "echo cost 3", want: "error", message: `printed "cost 3"`, unjudged: true},
		"negative cost":      {solver: "echo -3", checker: copies, want: "error", message: "a number from 0", unjudged: true},
		"huge cost":          {solver: "echo 1e18", checker: copies, want: "error", message: "too large", unjudged: true},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			patiently(t, cmp.Or(c.limit, unreached), func(limit time.Duration) error {
				job := orderJob(c.solver, limit)
				job.Solver.Input, job.Solver.Output, job.Name, job.Instance = config.FormJSON, config.FormJSON, "one.txt", []byte("12.5")
				job.Own = &config.OwnProblem{Check: []string{"sh", "-c", c.checker, "{instance}", "{solution}"}, Decimals: 2, Time: cmp.Or(c.checkLimit, unreached)}
				out := mustRun(t, newWorker(t), job)
				if summary(out) != c.want || !strings.Contains(out.Message, c.message) || (out.Unjudged != nil) != c.unjudged || out.Status.HasSchedule() && out.Schedule == nil {
					return fmt.Errorf("got %s with %q, the answer %s and unjudged %q; want %s", summary(out), out.Message, out.Schedule, out.Unjudged, c.want)
				}
				return nil
			})
		})
	}
}
