package report

import (
	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/report/chart"
)

// effort has the words for what a report measures its runs by.
type effort struct {
	// name and title are the noun, within a sentence and at its start.
	name, title string
	// unit and milli name the unit and its thousandth in a header.
	unit, milli string
	// covers starts a note on which instances count.
	covers string
	// ahead compares two solvers, as in "a scheme is faster".
	ahead string
	// relative labels the axis of a performance profile.
	relative string
	axisUnit chart.Unit
}

var (
	timeEffort = effort{
		name: "time", title: "Time", unit: "s", milli: "ms", covers: "Times cover", ahead: "is faster",
		relative: "time as a multiple of the fastest solver's", axisUnit: chart.Seconds,
	}
	workEffort = effort{
		name: "work", title: "Work", unit: "work", milli: "milliwork", covers: "Work covers", ahead: "needs less work",
		relative: "work as a multiple of the least of any solver",
	}
)

const workVerdict = "Counted work stands in for time, except beside a paper's times. A unit is about a second, and a milliwork is a thousandth of it."

func effortOf(d *analysis.Dataset) effort {
	if d.Selection.Work {
		return workEffort
	}
	return timeEffort
}

func (e effort) axis(label string) chart.Axis {
	return chart.Axis{Label: label, Scale: chart.Log, Unit: e.axisUnit}
}

func (e effort) medianAxis() chart.Axis { return e.axis("median " + e.name) }

func (e effort) chargeNote() string {
	if e == workEffort {
		return "A run that ended with no answer counts as its whole work limit, so work with unfinished runs is a lower bound."
	}
	return "A run that ended with no answer counts as its whole time limit, so a time with unfinished runs is a lower bound."
}

// measure names what a test or a ranking is by, which the analysis calls cost or time.
func (e effort) measure(name string) string {
	if name == timeEffort.name {
		return e.name
	}
	return name
}
