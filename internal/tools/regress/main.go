// Command regress does the work of regress.mk. It runs in the root of a checkout.
//
//	regress check     run the suite and compare its answers with the baseline
//	regress base REF  time this build and a commit's, interleaved, and compare them
//	regress renew     replace the baseline
//	regress measure   count false alarms and detections, by work and then by time
package main

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"

	"github.com/schedbench/schedbench/internal/input/config"
)

const (
	suite    = "regression"
	baseline = "baseline"
)

var (
	out      = flag.String("out", "out/regress", "the folder for runs and builds")
	repeats  = flag.Int("repeats", 0, "repeats of a timed run, if not the suite's")
	trials   = flag.Int("trials", 20, "comparisons of each kind to measure")
	workOnly = flag.Bool("work", false, "measure by work alone, which needs no idle machine")
	apart    = flag.Bool("apart", false, "measure with one run after another, not interleaved")
)

func main() {
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := dispatch(ctx, flag.Args())
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "regress:", err)
		os.Exit(1)
	}
}

func dispatch(ctx context.Context, args []string) (err error) {
	if *out, err = filepath.Abs(*out); err != nil {
		return err
	}
	if *repeats == 0 {
		experiment, err := config.Load(suite, config.Overrides{})
		if err != nil {
			return err
		}
		*repeats = experiment.Repeats
	}
	current := side{program: executable("bin", "schedbench"), config: suite, dir: filepath.Join(*out, "new")}
	switch {
	case len(args) == 1 && args[0] == "check":
		if err := current.answer(ctx); err != nil {
			return err
		}
		return current.compareWith(ctx, baseline, "--quality-only", "--require-all")
	case len(args) == 2 && args[0] == "base":
		return compareWithCommit(ctx, current, args[1])
	case len(args) == 1 && args[0] == "renew":
		if err := current.answer(ctx); err != nil {
			return err
		}
		return writeBaseline(current.dir, baseline)
	case len(args) == 1 && args[0] == "measure":
		return measure(ctx)
	}
	return errors.New("usage: regress [flags] check | base REF | renew | measure")
}

func executable(dir, name string) string {
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	return filepath.Join(dir, name)
}

// output runs a command, and shows what it printed only if it fails.
func output(cmd *exec.Cmd) (string, error) {
	var stdout, stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Run(); err != nil {
		return "", fmt.Errorf("%s: %w\n%s%s", strings.Join(cmd.Args, " "), err, &stdout, &stderr)
	}
	return strings.TrimSpace(stdout.String()), nil
}

// side is a build and the directory that it runs the suite into.
type side struct {
	program, config, dir string
	env                  []string
	// lenient lets the run have wrong answers, which the other side may have fixed.
	lenient bool
}

func (s side) run(ctx context.Context, flags ...string) error {
	cmd := exec.CommandContext(ctx, s.program, append([]string{"run", s.config, "--out", s.dir}, flags...)...)
	cmd.Env = append(os.Environ(), s.env...)
	_, err := output(cmd)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() == 1 && s.lenient {
		fmt.Fprintln(os.Stderr, "warning:", err)
		return nil
	}
	return err
}

// answer runs the suite once, afresh.
func (s side) answer(ctx context.Context) error {
	if err := os.RemoveAll(s.dir); err != nil {
		return err
	}
	return s.run(ctx, "--repeats", "1")
}

// timeSides runs the suite afresh for each side, adding stride repeats a turn. The
// sides take turns to go first, so that steady drift favours none.
func timeSides(ctx context.Context, stride int, sides ...side) error {
	for _, s := range sides {
		if err := os.RemoveAll(s.dir); err != nil {
			return err
		}
	}
	for turn := 1; turn*stride <= *repeats; turn++ {
		for i := range sides {
			if err := sides[(turn+i)%len(sides)].run(ctx, "--workers", "1", "--repeats", strconv.Itoa(turn*stride)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s side) compareWith(ctx context.Context, old string, flags ...string) error {
	args := append([]string{"compare", old, s.dir, "--markdown", filepath.Join(*out, "compare.md")}, flags...)
	cmd := exec.CommandContext(ctx, s.program, args...)
	cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	return cmd.Run()
}
