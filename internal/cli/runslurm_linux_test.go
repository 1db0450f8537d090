package cli

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// privateCluster points a lab at the cluster of .ci/slurm, and never at a real one.
func privateCluster(t *testing.T) lab {
	cluster := os.Getenv("SCHEDBENCH_TEST_SLURM")
	if cluster == "" {
		t.Skip(`needs a private Slurm: eval "$(.ci/slurm start)"`)
	}
	l := newLab(t)
	conf := filepath.Join(cluster, "slurm.conf")
	if text, err := os.ReadFile(conf); err != nil || !strings.Contains(string(text), "ClusterName=schedbenchtest\n") {
		t.Fatalf("%s is not from .ci/slurm: %v", conf, err)
	}
	slurmSetting := regexp.MustCompile(`^(SLURM|SBATCH|SQUEUE|SCANCEL|SCONTROL)_`)
	l.env = append(slices.DeleteFunc(l.env, slurmSetting.MatchString), "SLURM_CONF="+conf)
	return l
}

func TestSlurmSurvivesACancelledTask(t *testing.T) {
	l := privateCluster(t)
	submit := func(status int, want string, flags ...string) string {
		t.Helper()
		out := l.run(status, sweepInto("out", append(flags, "--slurm", "--solvers=alg1,exact,gated")...)...)
		if !strings.Contains(out, want) {
			t.Fatalf("the output lacks %q:\n%s", want, out)
		}
		return out
	}
	finish := func(submitted string) (reportLog string) {
		id := regexp.MustCompile(`report job: (\d+)`).FindStringSubmatch(submitted)[1]
		l.await("the report job", func() bool { return l.run(0, "squeue", "--noheader", "--jobs="+id) == "" })
		return strings.ToLower(strings.Join(l.lines("out/slurm/report-"+id+".log"), ""))
	}

	submit(1, "invalid partition", "--partition=none")
	submit(0, "tasks: 4,", "--shards=9", "--dry-run") // MaxArraySize

	l.write("gate", "")
	first := submit(0, "tasks: 2,", "--shards=2", "--partition=other", "--sbatch=--comment=a b")
	victim := l.stuck(1)[0]
	job := l.run(0, "scontrol", "show", "job", victim[3])
	// 18 runs of 5 minutes with 10 s of grace each, and 5 minutes to spare, rounded up.
	for _, want := range []string{"Partition=other", "Comment=a b", "CPUs/Task=1", "MinMemoryNode=481M", "TimeLimit=01:39:00"} {
		if !strings.Contains(job, want) {
			t.Errorf("the task lacks %s:\n%s", want, job)
		}
	}
	submit(2, "still in the queue")
	task := regexp.MustCompile(`ArrayJobId=(\d+) ArrayTaskId=(\d+)`).FindStringSubmatch(job)
	l.run(0, "scancel", task[1]+"_"+task[2])
	l.awaitEnd(victim[:3])
	l.check(os.Remove(l.path("gate")))
	if log := finish(first); !strings.Contains(log, "partial") {
		t.Errorf("the first report is not marked as partial:\n%s", log)
	}

	if log := finish(submit(0, "array job:", "--shards=3")); strings.Contains(log, "partial") || !strings.Contains(log, "gated") {
		t.Errorf("the second report:\n%s", log)
	}
	submit(0, "nothing to submit")
	l.wantUndisturbed(1)
}
