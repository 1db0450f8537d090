package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/table"
	"github.com/schedbench/schedbench/problems"
)

// warnings says what makes the figures less than they seem.
func warnings(d *analysis.Dataset) []string {
	var list []string
	for _, dir := range d.Dirs {
		if planned := dir.Manifest.Planned; dir.Records < planned {
			list = append(list, fmt.Sprintf("%s is partial: %d of %d runs are done, and every figure covers only those", dir.Path, dir.Records, planned))
		}
		if dir.Manifest.MixedBuilds {
			list = append(list, dir.Path+" mixes the records of several builds")
		}
	}
	var cpus []string
	for _, r := range d.Runs {
		if cpu := r.Setting.CPU; cpu != "" && r.Status != problems.StatusSkipped && !slices.Contains(cpus, cpu) {
			cpus = append(cpus, cpu)
		}
	}
	if slices.Sort(cpus); len(cpus) > 1 && !d.Selection.Work {
		list = append(list, "the timings come from unlike machines ("+strings.Join(cpus, "; ")+"), so times and time-outs are not comparable")
	}
	list = append(list, limitWarnings(d)...)
	for _, t := range d.Testbeds {
		if len(t.Pooled) > 0 {
			list = append(list, fmt.Sprintf("the groups of %s pool instances that differ in %s", t.Name, strings.Join(t.Pooled, ", ")))
		}
	}
	if len(d.PooledKeys) > 0 {
		list = append(list, "runs that differ in "+strings.Join(d.PooledKeys, ", ")+" count as repeats of one solver")
	}
	var doubtful []string
	for in := range d.Instances {
		if in.Doubtful() {
			doubtful = append(doubtful, in.Name)
		}
	}
	if len(doubtful) > 0 {
		list = append(list, fmt.Sprintf("the best known table cannot be right for %s (%s): its value is below a proven bound, or its bound above a schedule",
			message.Count(len(doubtful), "instance"), strings.Join(doubtful[:min(len(doubtful), 5)], ", ")))
	}
	return list
}

// verdicts says what every experiment shows: what is known, what did not finish,
// and whether anything is wrong. News stands before the last two.
func verdicts(d *analysis.Dataset, news []table.Cell) []table.Cell {
	var kinds [analysis.Infeasible + 1]int
	instances, runs, unrated := 0, d.RunCount, 0
	for in := range d.Instances {
		instances++
		kinds[in.Reference.Kind]++
	}
	fates, emptyHanded := map[string]int{}, map[string]int{}
	for in, r := range d.Runs {
		switch {
		case r.Finished() && r.Status == problems.StatusNone:
			emptyHanded["of "+r.Solver.Method()]++
		case r.Finished(), r.Status.Failed():
		case r.Status.HasSchedule():
			fates["cut off with a schedule"]++
		default:
			fates[string(r.Status)]++
		}
		if r.Status.HasSchedule() && r.Objective > 0 && in.Reference.IsOptimum() && in.Reference.Value == 0 {
			unrated++
		}
	}

	var list []table.Cell
	say := func(tone table.Tone, format string, args ...any) {
		list = append(list, table.Text(fmt.Sprintf(format, args...)).With(tone))
	}
	if filters := d.Selection.Filters; len(filters) > 0 {
		say(table.Warn, "Only the runs with %s are shown.", strings.Trim(fmt.Sprint(filters), "[]"))
	}
	if d.Selection.Work {
		say(table.Plain, workVerdict)
	}
	optima, others := kinds[analysis.PublishedOptimum]+kinds[analysis.ProvenOptimum], tally(map[string]int{
		"with only a lower bound": kinds[analysis.LowerBound], "with no bound": kinds[analysis.NoReference], "infeasible": kinds[analysis.Infeasible],
	})
	if others != "" {
		others = "; " + others
	}
	say(table.Plain, "The optimum is known for %d of %s%s.", optima, message.Count(instances, "instance"), others)
	proofs, ratios := highlights(d)
	if proofs != "" {
		say(table.Plain, "Instances proven optimal: %s.", proofs)
	}
	if certified := certifiedVerdict(d); certified != "" {
		say(table.Plain, "%s", certified)
	}
	if ratios != "" {
		say(table.Plain, "Largest ratio of a finished run to the optimum, or else to a lower bound: %s.", ratios)
	}
	list = append(list, news...)
	if unrated > 0 {
		say(table.Warn, "No ratio for %s with a positive cost where the optimum is 0.", message.Count(unrated, "run"))
	}
	if len(emptyHanded) > 0 {
		say(table.Plain, "Runs in which a heuristic found no schedule: %s.", tally(emptyHanded))
	}
	if len(fates) > 0 {
		say(table.Warn, "Runs that did not finish: %s.", tally(fates))
	}
	list = append(list, digestVerdicts(d)...)
	if len(d.Findings.List) > 0 {
		say(table.Bad, "%s checked: %s.", message.Count(runs, "run"), d.Findings)
	} else {
		say(table.Good, "%s checked: no failed run, no broken guarantee, no contradiction.", message.Count(runs, "run"))
	}
	return list
}

// highlights lists what the exact solvers proved, and how far off the others were.
func highlights(d *analysis.Dataset) (proofs, ratios string) {
	var methods, proofParts, ratioParts []string
	proven, tried, largest := map[string]int{}, map[string]int{}, map[string]float64{}
	proves := map[string]bool{}
	for _, t := range d.Testbeds {
		exact := t.ExactSolvers()
		for _, pool := range t.Pools {
			for _, sum := range pool.Summaries {
				method := sum.Solver.Method()
				methods = append(methods, method)
				// The count is over all testbeds, also those on which it proved nothing.
				proven[method] += sum.Counts.Proven
				tried[method] += len(pool.Instances) - sum.Counts.NotRun
				if slices.Contains(exact, sum.Solver) {
					proves[method] = true
				} else if sum.Own.Max > largest[method] {
					largest[method] = sum.Own.Max
				}
			}
		}
	}
	for _, method := range distinct(methods) {
		if proves[method] && tried[method] > 0 {
			proofParts = append(proofParts, fmt.Sprintf("%s %d of %d", method, proven[method], tried[method]))
		}
		if largest[method] > 0 {
			ratioParts = append(ratioParts, method+" "+ratioCell(largest[method]).String())
		}
	}
	return strings.Join(proofParts, ", "), strings.Join(ratioParts, ", ")
}

// tally lists the counts that are not 0, by name.
func tally(counts map[string]int) string {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		if counts[name] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", counts[name], name))
		}
	}
	return strings.Join(parts, ", ")
}
