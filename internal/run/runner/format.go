package runner

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/problems"
)

var allStatuses = []problems.Status{
	problems.StatusOptimal, problems.StatusFeasible, problems.StatusInfeasible, problems.StatusNone,
	problems.StatusTimeout, problems.StatusMemout, problems.StatusSkipped, problems.StatusInvalid, problems.StatusError,
}

// Statuses counts runs by how they ended.
type Statuses map[problems.Status]int

// Failed counts the runs that a solver is to blame for.
func (s Statuses) Failed() int { return s[problems.StatusInvalid] + s[problems.StatusError] }

// String is like "12 runs: 9 optimal, 3 timeout".
func (s Statuses) String() string {
	var parts []string
	total := 0
	for _, status := range allStatuses {
		if total += s[status]; s[status] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", s[status], status))
		}
	}
	return strings.TrimSuffix(message.Count(total, "run")+": "+strings.Join(parts, ", "), ": ")
}

// ParseRetry reads a list of statuses, in which "failed" is error and invalid.
func ParseRetry(words []string) ([]problems.Status, error) {
	var statuses []problems.Status
	for _, word := range words {
		switch status := problems.Status(word); {
		case word == "failed":
			statuses = append(statuses, problems.StatusError, problems.StatusInvalid)
		case slices.Contains(allStatuses, status):
			statuses = append(statuses, status)
		default:
			return nil, fmt.Errorf("%q is neither failed nor one of the statuses %v", word, allStatuses)
		}
	}
	return statuses, nil
}

func formatLimit[T time.Duration | float64](limit T) string {
	if limit == 0 {
		return "none"
	}
	return fmt.Sprint(limit)
}

func formatBytes(bytes int64) string {
	value, unit := float64(bytes)/(1<<20), "MiB"
	if value >= 1024 {
		value, unit = value/1024, "GiB"
	}
	return strconv.FormatFloat(math.Round(100*value)/100, 'f', -1, 64) + unit
}

// FormatSeconds writes a time for people, rounded up.
func FormatSeconds(seconds float64) string {
	const day = 24 * 60 * 60
	if seconds >= 2*day {
		return fmt.Sprintf("%.1f days", math.Ceil(seconds/day*10)/10)
	}
	// Sums of limits such as 0.1 s come out a hair too large.
	return (time.Duration(math.Ceil(seconds-1e-6)) * time.Second).String()
}
