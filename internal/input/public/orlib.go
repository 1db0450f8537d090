package public

import (
	"cmp"
	"fmt"
	"math/bits"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
)

// wtName matches OR-Library's names, whose number is that of the jobs.
var wtName = regexp.MustCompile(`^wt([1-9]\d{0,6})(\.txt)?$`)

// wtInstances is the number of instances in each of OR-Library's wt files.
const wtInstances = 125

// wtAsLateJobs lists the papers' problems that a wt file fits. The first is the default.
var wtAsLateJobs = []problems.Kind{problems.KindFamilyTardy, problems.KindBatchDelivery, problems.KindLateItems}

// readWt reads bare integers: for each instance all processing times, then all
// weights, then all due dates, unless the options give another order.
func readWt(src textfile.File, opts Options) ([]instance.Item, error) {
	r := newLineReader(src)
	kind := r.problemFor("a wt file", opts, slices.Concat(wtAsLateJobs, classic)...)
	var numbers []int64
	var lines []int
	for r.more() {
		for _, word := range r.next() {
			numbers, lines = append(numbers, r.number(word)), append(lines, r.line)
		}
		if len(numbers) > 3*instance.MaxJobs {
			r.fail("the file has more than the limit of %d jobs", instance.MaxJobs)
		}
	}
	n := opts.jobs
	if match := wtName.FindStringSubmatch(filepath.Base(src.Name)); n == 0 && match != nil {
		n, _ = strconv.Atoi(match[1])
	}
	switch {
	case n == 0 && len(numbers)%(3*wtInstances) == 0:
		n = len(numbers) / (3 * wtInstances)
	case n == 0:
		r.fail("a wt file does not say how many jobs an instance has, and %d numbers are not %d instances; give --jobs", len(numbers), wtInstances)
	case len(numbers)%(3*n) != 0:
		r.fail("%d numbers do not divide into instances of %d jobs with 3 numbers each", len(numbers), n)
	}
	if len(numbers) == 0 {
		r.fail("the file has no numbers")
	}
	order, reading := cmp.Or(opts.rowOrder, orderPWD), readAs(kind)
	if slices.Contains(wtAsLateJobs, kind) {
		reading = fmt.Sprintf("read as %s without setups: a late job costs its weight, however late it is", kind)
	}
	note := fmt.Sprintf("an OR-Library wt file of %d jobs an instance, with rows in the order %s, %s", n, order, reading)
	var items []instance.Item
	var all []plainJob
	for at := 0; r.err == nil && at < len(numbers); at += 3 * n {
		for j := at; j < at+n; j++ {
			job := order.job([3]int64{numbers[j], numbers[j+n], numbers[j+2*n]})
			job.line = lines[j]
			all = append(all, job)
		}
		items = append(items, r.item(fmt.Sprintf("%s-%d", src.Stem(), len(items)+1), kind, false, all[at/3:], note))
	}
	warnings := order.doubt(all, "--row-order")
	for i := range items {
		items[i].Warnings = warnings
	}
	return r.published("wt", kind, items...)
}

// The h of an sch file is held in millionths.
const (
	shareDecimals = 6
	shareScale    = 1_000_000
)

// Shares returns the values of h, by default those of Biskup and Feldmann.
func (o *Options) Shares() []int64 {
	if o.shares == nil {
		return []int64{200_000, 400_000, 600_000, 800_000}
	}
	return o.shares
}

// addShare takes one more value of h.
func (o *Options) addShare(value string) error {
	n, ok := decimal.Parse(value)
	h, fits := n.Truncate(shareDecimals)
	if !ok || !fits || n.Decimals() > shareDecimals || h < 0 || h > shareScale {
		return fmt.Errorf("%q is not a number from 0 to 1 with at most %d decimals", value, shareDecimals)
	}
	if !slices.Contains(o.shares, h) {
		o.shares = append(slices.Clip(o.shares), h)
	}
	return nil
}

// readSch gives an item for each instance and each h, due at ⌊h·Σp⌋.
func readSch(src textfile.File, opts Options) ([]instance.Item, error) {
	r := newLineReader(src)
	const published = problems.KindEarlinessTardiness
	kind := r.problemFor("an sch file", opts, slices.Concat([]problems.Kind{problems.KindBiasedTardiness, published}, classic)...)
	note := "an OR-Library sch file, " + readAs(kind)
	if kind == problems.KindBiasedTardiness {
		note = "an OR-Library sch file, read as biased-tardiness with w = the tardiness weight and u = 0; earliness weights are ignored"
	}
	count := r.expect("INSTANCES")[0]
	if count == 0 {
		r.fail("the file has no instances")
	}
	var items []instance.Item
	for i := int64(1); r.err == nil && i <= count; i++ {
		jobs := r.jobs(r.expect("COUNT")[0], func(n [3]int64) plainJob { return plainJob{time: n[0], earliness: n[1], weight: n[2]} }, "TIME", "EARLINESS", "TARDINESS")
		var total int64
		for _, job := range jobs {
			total = min(total+job.time, problems.MaxValue) // a larger total fails validation
		}
		for _, h := range opts.Shares() {
			hi, lo := bits.Mul64(uint64(total), uint64(h))
			due, _ := bits.Div64(hi, lo, shareScale)
			for j := range jobs {
				jobs[j].due = int64(due)
			}
			name := fmt.Sprintf("%s-%d-h%s", src.Stem(), i, decimal.Format(h, shareDecimals))
			items = append(items, r.item(name, kind, false, jobs, note))
		}
	}
	r.end()
	sayPublishedFor(items, "sch", kind, published)
	return r.result(items...)
}
