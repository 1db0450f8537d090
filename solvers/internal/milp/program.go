package milp

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"strings"
	"sync"
	"time"
)

// Ready returns nil if CBC is on PATH, and otherwise says how to get it.
func Ready() error {
	_, err := findCBC()
	return err
}

func findCBC() (string, error) {
	path, err := exec.LookPath("cbc")
	if err != nil {
		return "", errors.New("the MILP solver CBC is not on PATH as cbc; install it with " +
			"`apt install coinor-cbc` (Debian, Ubuntu) or `brew install cbc` (macOS), or from https://github.com/coin-or/Cbc/releases")
	}
	return path, nil
}

// settings returns the options that differ from CBC's defaults. The development
// branch needs the dashes, and takes a keyword for strategy 0. That follows its source
// at commit c692616, and is tested only against imitations of its output.
func settings(ctx context.Context, program string) ([]string, error) {
	greeting, err := greet(ctx, program)
	strategy := "easy"
	if complaint.MatchString(greeting) {
		strategy = "0"
	}
	return []string{
		"-timeMode", "elapsed",
		// With its preprocessing CBC 2.10 calls some suboptimal schedules optimal: 2.10.8
		// has proved 22 batches on an instance that needs 21.
		"-preprocess", "off",
		// So does the restart of its default strategy, whose heuristics we keep: it has
		// proved 99,982 on a late-items instance whose optimum is 99,981.
		"-strategy", strategy, "-DivingCoefficient", "on", "-Rins", "on",
		// Optima are integers, which CBC cannot see through continuous variables.
		"-increment", "0.99",
	}, err
}

// complaint matches the lines with which CBC 2.10 and the development branch turn
// down an option or its value. Either may then solve without it, and exit with 0.
var complaint = regexp.MustCompile(`(?m)^.*(?:(?:No|Short|Multiple) match(?:es)? for |Unrecognized parameter|Possible options for |` +
	` is illegal for |Illegal (?:keyword|parameter value)|Missing parameter value| - valid range is ).*`)

// greetings holds the result of greet for each program.
var greetings sync.Map

// greet returns CBC's banner, and its answer to a keyword for the strategy.
func greet(ctx context.Context, program string) (string, error) {
	if known, ok := greetings.Load(program); ok {
		return known.(string), nil
	}
	var out excerpt
	cmd := exec.CommandContext(ctx, program, "-strategy", "easy", "-quit")
	cmd.Stdout = &out
	cmd.Stderr = &out
	cmd.WaitDelay = grace
	err := cmd.Run()
	if ctx.Err() != nil {
		return "", ctx.Err()
	}
	if err != nil {
		return "", fmt.Errorf("%v: %w; its output ends:\n%s", cmd, err, out.end(500))
	}
	greetings.Store(program, string(out))
	return string(out), nil
}

var (
	// The banner is "Version: 2.10.8" or, from 2026, "CBC devel (git:c692616) — COIN-OR Branch and Cut".
	versionLine   = regexp.MustCompile(`(?m)^Version: *(\S.*?)\s*$|^CBC v?(\S+(?: \(git:[^)]+\))?) \S+ COIN-OR`)
	buildDateLine = regexp.MustCompile(`(?m)^Build Date: *(\S.*?)\s*$`)
	releaseNumber = regexp.MustCompile(`^\d+\.\d+\.\d+$`)
)

// Version asks CBC for its version. Builds between releases all have one name, so
// theirs includes the commit or the date.
func Version() (string, error) {
	program, err := findCBC()
	if err != nil {
		return "", err
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	greeting, err := greet(ctx, program)
	if err != nil {
		return "", fmt.Errorf("asking CBC for its version: %w", err)
	}
	match := versionLine.FindStringSubmatch(greeting)
	if match == nil {
		return "", fmt.Errorf("%s shows no version of CBC; its output begins %.200q", program, greeting)
	}
	version := match[1] + match[2]
	if date := buildDateLine.FindStringSubmatch(greeting); date != nil && !releaseNumber.MatchString(version) {
		version += " of " + strings.Join(strings.Fields(date[1]), " ")
	}
	return "CBC " + version, nil
}
