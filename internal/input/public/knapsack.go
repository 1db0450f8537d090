package public

import (
	"fmt"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
)

// knapsackReader reads 0-1 knapsack instances as scheduling instances: a size is
// a processing time, the capacity the due date, and a profit is lost if the job
// is late.
type knapsackReader struct {
	*lineReader
	kind problems.Kind
}

func newKnapsackReader(src textfile.File, opts Options) knapsackReader {
	r := newLineReader(src)
	return knapsackReader{r, r.problemFor("a knapsack file", opts,
		problems.KindFamilyTardy, problems.KindBatchDelivery, problems.KindLateItems, problems.KindBiasedTardiness, problems.KindTardyJobs)}
}

func knapsackJob(profitAndSize [3]int64) plainJob {
	return plainJob{weight: profitAndSize[0], time: profitAndSize[1]}
}

// unknownProfit stands for a best profit that nobody has published.
const unknownProfit = -1

func (r knapsackReader) knapsack(name string, jobs []plainJob, capacity, bestProfit int64) instance.Item {
	for j := range jobs {
		jobs[j].due = capacity
	}
	item := r.item(name, r.kind, true, jobs, fmt.Sprintf(
		"a knapsack file, read as %s: sizes are processing times, the capacity is the due date, and a late job costs its profit", r.kind))
	if r.err != nil || bestProfit == unknownProfit {
		return item
	}
	var total int64
	for _, job := range jobs {
		total += job.weight
	}
	if bestProfit > total {
		r.fail("the published optimum %d is above the total profit %d", bestProfit, total)
	}
	item.Optimum = new(total - bestProfit)
	return item
}

// single finishes a file of one instance, whose optimum may be listed beside it.
func (r knapsackReader) single(src textfile.File, jobs []plainJob, capacity int64) ([]instance.Item, error) {
	if r.end(); r.err != nil {
		return nil, r.err
	}
	listed, err := findListing(src)
	if err != nil {
		return nil, err
	}
	item := r.knapsack(listed.name, jobs, capacity, listed.profit)
	item.Warnings = listed.warnings
	return r.result(item)
}

func readPisinger(src textfile.File, opts Options) ([]instance.Item, error) {
	r := newKnapsackReader(src, opts)
	head := r.expect("COUNT", "CAPACITY")
	jobs := r.jobs(head[0], knapsackJob, "PROFIT", "SIZE")
	if words := r.next(); words != nil {
		if len(words) != len(jobs) || slices.ContainsFunc(words, func(w string) bool { return w != "0" && w != "1" }) {
			r.fail("after the %d items, expected nothing or a solution line of %[1]d zeros and ones", len(jobs))
		}
	}
	return r.single(src, jobs, head[1])
}

func readJooken(src textfile.File, opts Options) ([]instance.Item, error) {
	r := newKnapsackReader(src, opts)
	jobs := r.jobs(r.expect("COUNT")[0], knapsackJob, "_id", "PROFIT", "SIZE")
	return r.single(src, jobs, r.expect("CAPACITY")[0])
}

func readPisingerCSV(src textfile.File, opts Options) ([]instance.Item, error) {
	r := newKnapsackReader(src, opts)
	var items []instance.Item
	for r.more() {
		name := strings.Join(r.next(), " ")
		count, capacity, best := r.expect("n", "COUNT")[0], r.expect("c", "CAPACITY")[0], r.expect("z", "OPTIMUM")[0]
		r.expect("time", "_seconds")
		jobs := r.jobs(count, knapsackJob, "_index", "PROFIT", "SIZE", "_x")
		if r.more() {
			r.expect("-----")
		}
		items = append(items, r.knapsack(name, jobs, capacity, best))
	}
	return r.result(items...)
}
