package chart

import (
	"time"

	"gonum.org/v1/plot"
)

// Clock ties an axis to dates.
type Clock struct {
	// Start is the date of the value 0, and Unit how long a value of 1 lasts.
	Start time.Time
	Unit  time.Duration
}

// dateSteps are the distances between ticks, from the finest on.
var dateSteps = []struct {
	minutes, days, months int
	layout                string
}{
	{minutes: 5, layout: "Mon 15:04"}, {minutes: 15, layout: "Mon 15:04"}, {minutes: 60, layout: "Mon 15:04"},
	{minutes: 180, layout: "Mon 15:04"}, {minutes: 360, layout: "Mon 15:04"}, {minutes: 720, layout: "Mon 15:04"},
	{days: 1, layout: "Mon 2 Jan"}, {days: 2, layout: "Mon 2 Jan"}, {days: 7, layout: "2 Jan"}, {days: 14, layout: "2 Jan"},
	{months: 1, layout: "Jan 2006"}, {months: 3, layout: "Jan 2006"}, {months: 12, layout: "Jan 2006"},
}

// ticks returns round dates from the value 0 up to last, or nil if no step gives from 2 to 10 of them.
func (c Clock) ticks(last float64) []plot.Tick {
	const most = 10
	year, month, day := c.Start.Date()
	for _, step := range dateSteps {
		if step.months > 0 {
			day = 1
		}
		var ticks []plot.Tick
		for i := 0; len(ticks) <= most; i++ {
			date := time.Date(year, month+time.Month(i*step.months), day+i*step.days, 0, i*step.minutes, 0, 0, c.Start.Location())
			value := float64(date.Sub(c.Start)) / float64(c.Unit)
			if value > last {
				break
			}
			if value >= 0 {
				ticks = append(ticks, plot.Tick{Value: value, Label: date.Format(step.layout)})
			}
		}
		if 2 <= len(ticks) && len(ticks) <= most {
			return ticks
		}
	}
	return nil
}
