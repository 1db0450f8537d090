package milp

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

type outcome int

const (
	stoppedEmpty outcome = iota
	stoppedWithSolution
	optimal
	infeasible
)

// answer is what CBC claims, in the model's units.
type answer struct {
	outcome   outcome
	objective float64
	bound     int64
	values    map[string]float64
	nodes     int64
	// limit is the limit that the run reached, if any.
	limit error
}

var (
	boundLine = regexp.MustCompile(`(?m)^Lower bound: +(\S+)`)
	nodesLine = regexp.MustCompile(`(?m)^Enumerated nodes: +(\d+)`)
)

// parseAnswer reads CBC's solution file and the summary at the end of its log.
func parseAnswer(solution, log string) (answer, error) {
	header, body, _ := strings.Cut(solution, "\n")
	status, objective, _ := strings.Cut(strings.TrimSpace(header), " - objective value ")
	var a answer
	// A summary that is missing or unreadable leaves 0, which is always true.
	if match := boundLine.FindStringSubmatch(log); match != nil {
		a.bound, _ = readBound(match[1])
	}
	if match := nodesLine.FindStringSubmatch(log); match != nil {
		a.nodes, _ = strconv.ParseInt(match[1], 10, 64)
	}
	// A gap that CBC tolerates proves only what its bound does.
	withinGap := status == "Optimal (within gap tolerance)"
	atLimit := strings.HasPrefix(status, "Stopped on ") && !strings.Contains(status, "difficulties")
	stopped := withinGap || atLimit
	switch {
	case status == "Optimal":
		a.outcome = optimal
	case status == "Infeasible" || status == "Integer infeasible":
		a.outcome = infeasible
		return a, nil
	case stopped && (strings.Contains(status, "no integer solution") || !strings.Contains(log, "\nObjective value:")):
		// The file then holds a linear program's values.
		return a, nil
	case stopped:
		a.outcome = stoppedWithSolution
	default:
		return answer{}, fmt.Errorf("CBC ended with %.200q", header)
	}
	var err error
	a.objective, err = strconv.ParseFloat(objective, 64)
	if err != nil || math.IsNaN(a.objective) {
		return answer{}, fmt.Errorf("CBC's solution has no objective value in %.200q", header)
	}
	a.values, err = parseValues(body)
	return a, err
}

// parseValues reads lines of index, name, value and reduced cost. CBC marks a
// value outside its bounds with "**".
func parseValues(body string) (map[string]float64, error) {
	named := map[string]float64{}
	for line := range strings.Lines(body) {
		fields := strings.Fields(strings.TrimPrefix(line, "**"))
		if len(fields) != 4 {
			return nil, fmt.Errorf("CBC's solution has the unreadable line %.200q", line)
		}
		value, err := strconv.ParseFloat(fields[2], 64)
		if err != nil {
			return nil, fmt.Errorf("CBC's solution has an unreadable value: %w", err)
		}
		named[fields[1]] = value
	}
	return named, nil
}
