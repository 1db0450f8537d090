package public

import (
	"fmt"
	"strconv"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
)

// Options steers the readers. The zero value detects everything.
type Options struct {
	Problem problems.Kind
	// jobs is the size of a wt file's instances.
	jobs     int
	rowOrder valueOrder
	// shares holds the values of h for an sch file.
	shares []int64
}

// Option describes a setting that only some public formats have.
type Option struct {
	Key string
	// Help has the value's placeholder in back quotes.
	Help    string
	Repeats bool
	Formats []textfile.Format
	Set     func(o *Options, value string) error
}

// AllOptions lists the settings.
var AllOptions = []Option{
	{Key: "h", Help: "the due date of an sch file as a `SHARE` of the total time", Repeats: true, Formats: []textfile.Format{Sch},
		Set: (*Options).addShare},
	{Key: "jobs", Help: "the number `N` of jobs in each instance of a wt file", Formats: []textfile.Format{Wt},
		Set: func(o *Options, v string) (err error) {
			if o.jobs, err = strconv.Atoi(v); err != nil || o.jobs < 1 || o.jobs > instance.MaxJobs {
				return fmt.Errorf("%q is not a whole number from 1 to %d", v, instance.MaxJobs)
			}
			return nil
		}},
	{Key: "row_order", Help: "the `ORDER` of a wt file's rows, if it is not p,w,d", Formats: []textfile.Format{Wt},
		Set: func(o *Options, v string) (err error) { o.rowOrder, err = parseOrder(v); return err }},
}
