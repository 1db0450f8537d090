// Package slurm submits a sweep as one job array, with its report to follow.
package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/input/config"
	"github.com/schedbench/schedbench/internal/textfile"
)

const (
	// folder holds the scripts and logs, inside the run directory.
	folder = "slurm"
	// lastJob holds the array that was submitted last, as sbatch named it.
	lastJob = "array-job"
)

// Cluster is the user's Slurm, as its commands on PATH reach it.
type Cluster struct {
	// Dir is the run directory, as an absolute path.
	Dir  string
	Site config.Slurm
}

// Check says why jobs cannot be submitted from here, without asking the cluster.
func (c Cluster) Check() error {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return errors.New("sbatch is not on PATH; use --slurm on a machine that can submit to Slurm")
	}
	if strings.Contains(c.Dir, `\`) {
		return fmt.Errorf("sbatch cannot write logs under %s, because the path has a backslash", c.Dir)
	}
	return nil
}

// SubmitArray submits the array, whose tasks call run with "--shard i/n" added.
func (c Cluster) SubmitArray(ctx context.Context, a Array, name string, run []string) (Job, error) {
	script := shellWords(run) + fmt.Sprintf(` --shard "$((SLURM_ARRAY_TASK_ID + 1))/%d"`, a.Shards)
	// A wait is left to the report job, so that the array is on record meanwhile.
	c.Site.Options = without(c.Site.Options, optWait)
	job, err := c.submit(ctx, environWithout("SBATCH_WAIT="), "run", script,
		append(a.Task.options(c.Site.Options), "--job-name=schedbench-"+name, c.output("run-%A_%a.log")), a.option())
	if err != nil {
		return job, err
	}
	return job, textfile.SaveBytes(filepath.Join(c.Dir, folder, lastJob), []byte(strings.TrimSuffix(job.ID+";"+job.Cluster, ";")+"\n"))
}

// SubmitReport submits a job that calls report once the array has ended, in
// whatever way. A job that was waited for and failed comes with an error.
func (c Cluster) SubmitReport(ctx context.Context, a Array, array Job, name string, report []string) (Job, error) {
	options := append(a.Report.options(c.Site.Options), "--job-name=schedbench-"+name+"-report", c.output("report-%j.log"))
	// An id means something only on its own cluster.
	fixed := append(onCluster(array.Cluster), "--dependency=afterany:"+array.ID)
	return c.submit(ctx, environWithout("SBATCH_ARRAY_INX="), "report", shellWords(report), options, fixed...)
}

// output names a log by a pattern, in which the folder's own % signs stay text.
func (c Cluster) output(pattern string) string {
	return "--output=" + filepath.Join(strings.ReplaceAll(c.Dir, "%", "%%"), folder, pattern)
}

// submit puts the site's options between the defaults, which they override, and
// the options that are fixed.
func (c Cluster) submit(ctx context.Context, env []string, name, command string, defaults []string, fixed ...string) (Job, error) {
	dir := filepath.Join(c.Dir, folder)
	script := filepath.Join(dir, name+".sh")
	if err := textfile.SaveBytes(script, []byte("#!/bin/sh\nexec "+command+"\n")); err != nil {
		return Job{}, err
	}
	args := append([]string{"--parsable", "--chdir=" + dir, "--nodes=1", "--ntasks=1"}, defaults...)
	if c.Site.Partition != "" {
		args = append(args, "--partition="+c.Site.Partition)
	}
	if c.Site.Account != "" {
		args = append(args, "--account="+c.Site.Account)
	}
	// Fit has applied --array, and --quiet would withhold the job's id.
	site := without(c.Site.Options, optArray, optQuiet)
	answer, err := call(ctx, env, "sbatch", slices.Concat(args, site, fixed, []string{script})...)
	// A site's filter may print other lines first.
	if job, ok := parseJob(answer[strings.LastIndexByte(answer, '\n')+1:]); ok {
		return job, err
	}
	return Job{}, cmp.Or(err, fmt.Errorf("sbatch answered %q in place of a job id", answer))
}

// environWithout is the environment less the entries that begin in one of these ways.
func environWithout(prefixes ...string) []string {
	return slices.DeleteFunc(os.Environ(), func(entry string) bool {
		return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(entry, prefix) })
	})
}

// call returns the program's output, even if it fails.
func call(ctx context.Context, env []string, program string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, program, args...)
	var stderr bytes.Buffer
	cmd.Env, cmd.Stderr = env, &stderr
	out, err := cmd.Output()
	if err != nil {
		err = cmp.Or(ctx.Err(), fmt.Errorf("%s %s: %w\n%s", program, strings.Join(args, " "), err, bytes.TrimSpace(stderr.Bytes())))
	}
	return string(bytes.TrimSpace(out)), err
}

// shellWords quotes each word so that sh takes it literally.
func shellWords(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	return strings.Join(quoted, " ")
}
