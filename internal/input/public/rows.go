package public

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
)

// rowFormat is a file of one weighted tardiness instance, with a line for each job.
type rowFormat struct {
	set, what string
	order     valueOrder
	// counted says that the number of jobs comes first.
	counted  bool
	fileName *regexp.Regexp
}

var (
	tanakaRows = rowFormat{"tanaka", "a file of Tanaka's", orderPDW, true, regexp.MustCompile(`^wt\d+_\d{3}\.dat$`)}
	geigerRows = rowFormat{"geiger", "a file of Geiger's", orderPWD, false, regexp.MustCompile(`^wt_1000_\d+\.txt$`)}
)

// recognises goes by a published name or content, since nothing in three columns
// of numbers says which is which.
func (f rowFormat) recognises(src textfile.File) bool {
	const largestPublished = 1 << 16
	if f.fileName.MatchString(filepath.Base(src.Name)) {
		return true
	}
	if len(src.Text) > largestPublished {
		return false
	}
	items, err := f.read(src, Options{})
	return err == nil && findReference(items[0]) != nil
}

func (f rowFormat) read(src textfile.File, opts Options) ([]instance.Item, error) {
	r := newLineReader(src)
	kind := r.problemFor(f.what, opts, classic...)
	form := strings.Split(strings.ToUpper(string(f.order)), ",")
	var jobs []plainJob
	if f.counted {
		jobs = r.jobs(r.expect("COUNT")[0], f.order.job, form...)
	}
	for !f.counted && r.more() {
		if jobs = append(jobs, r.jobs(1, f.order.job, form...)...); len(jobs) > instance.MaxJobs {
			r.fail("%w", instance.TooMany("jobs", len(jobs)))
		}
	}
	r.end()
	item := r.item(src.Stem(), kind, false, jobs, fmt.Sprintf("%s, with columns %s, %s", f.what, f.order, readAs(kind)))
	item.Warnings = f.order.doubt(jobs, "--columns")
	return r.published(f.set, kind, item)
}

var rpqLabel = regexp.MustCompile(`^data\.(\d+):$`)

// readRPQ reads 1|r,q|Cmax. Each instance may have a label before it, and answers
// after it under an algorithm's name. That of "carl:" is the optimum.
func readRPQ(src textfile.File, opts Options) ([]instance.Item, error) {
	r := newLineReader(src)
	kind := r.problemFor("an rpq file", opts, problems.KindMaxTardiness)
	const note = "a file with columns r,p,q, read as max-tardiness with d = −q: the cost is the time of the last delivery"
	var items []instance.Item
	for r.more() {
		name := src.Stem()
		if label := rpqLabel.FindStringSubmatch(r.peek()); label != nil {
			name += "-" + label[1]
			r.next()
		} else if len(items) > 0 {
			r.end()
		}
		jobs := r.jobs(r.expect("COUNT")[0], func(n [3]int64) plainJob { return plainJob{release: n[0], time: n[1], due: -n[2]} }, "R", "P", "Q")
		item := r.item(name, kind, false, jobs, note)
		for answers := strings.HasSuffix(r.peek(), ":"); answers && r.more() && !rpqLabel.MatchString(r.peek()); {
			if words := r.next(); len(words) == 1 && words[0] == "carl:" {
				item.Optimum = new(r.expect("OPTIMUM")[0])
			}
		}
		items = append(items, item)
	}
	return r.result(items...)
}
