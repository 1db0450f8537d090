package problems

import (
	"fmt"
	"math/bits"
)

// MaxValue bounds every number of an instance, the length of its schedules and
// their cost. The sum of two such values fits an int64.
const MaxValue int64 = 1<<62 - 1

// FieldError locates a forbidden value by the names of the JSON format, so that
// a reader can turn it into a line or a cell.
type FieldError struct {
	// List is "jobs", "families" or "downtime", or empty for a value of the whole instance.
	List string
	// Index is the position in List, from 0.
	Index int
	Field string
	Cause string
}

func (e *FieldError) Error() string {
	if e.List == "" {
		return e.Field + ": " + e.Cause
	}
	return fmt.Sprintf("%s[%d].%s: %s", e.List, e.Index, e.Field, e.Cause)
}

// validator keeps the first fault and the place that is being read.
type validator struct {
	list  string
	index int
	err   error
}

// total is a sum that must stay within MaxValue.
type total struct {
	what string
	sum  int64
}

func totals() (time, cost total) {
	return total{what: "the total time"}, total{what: "the cost of a schedule"}
}

func (v *validator) at(list string, index int) { v.list, v.index = list, index }

func (v *validator) fail(field, cause string) {
	if v.err == nil {
		v.err = &FieldError{List: v.list, Index: v.index, Field: field, Cause: cause}
	}
}

func (v *validator) number(field string, x int64) {
	switch {
	case x < 0:
		v.fail(field, fmt.Sprintf("%d is negative", x))
	case x > MaxValue:
		v.fail(field, fmt.Sprintf("%d is above the limit %d, past which sums could overflow int64", x, MaxValue))
	}
}

// limit validates a number that may be missing.
func (v *validator) limit(field string, x *int64) {
	if x != nil {
		v.number(field, *x)
	}
}

// add validates x and adds x·times to t.
func (v *validator) add(t *total, field string, x, times int64) {
	v.number(field, x)
	if v.err != nil {
		return
	}
	hi, lo := bits.Mul64(uint64(x), uint64(times))
	if hi != 0 || lo > uint64(MaxValue-t.sum) {
		v.fail(field, fmt.Sprintf("with %d here %s can exceed %d and could overflow int64; scale the data down", x, t.what, MaxValue))
		return
	}
	t.sum += int64(lo)
}

func (v *validator) distinct(list string, n int, id func(int) string) {
	first := make(map[string]int, n)
	for i := 0; i < n && v.err == nil; i++ {
		name := id(i)
		if other, ok := first[name]; ok {
			v.at(list, i)
			v.fail("id", fmt.Sprintf("duplicate id %q, also that of entry %d of the %s", name, other+1, list))
		}
		first[name] = i
	}
}

func (v *validator) family(f, families int) {
	if f < 0 || f >= families {
		v.fail("family", fmt.Sprintf("unknown family index %d; there are %d families", f, families))
	}
}

// newValidator checks the job list. named says whether job j has an id of its own.
func newValidator(in Instance, named func(j int) bool) *validator {
	v := &validator{}
	if in.Len() == 0 {
		v.fail("jobs", "the instance has no jobs")
	}
	for j := range in.Len() {
		// Positions cannot collide, and large generated instances have only those.
		if named(j) {
			v.distinct("jobs", in.Len(), in.JobID)
			break
		}
	}
	v.at("", 0)
	return v
}
