package instance

import (
	"github.com/schedbench/schedbench/internal/worktime"
	"github.com/schedbench/schedbench/problems"
)

// Shop returns the instance if it is a Sequencing, and else nil.
func (it Item) Shop() *problems.Sequencing {
	shop, _ := it.Instance.(*problems.Sequencing)
	return shop
}

// Shifts returns when the machine can work.
func (it Item) Shifts() worktime.Shifts {
	if shop := it.Shop(); shop != nil {
		return worktime.Between(shop.Downtime)
	}
	return worktime.Always()
}

// Deadline returns the latest end of job j, if it has one beside any due date.
func (it Item) Deadline(j int) (int64, bool) {
	shop := it.Shop()
	if shop == nil || shop.Jobs[j].Deadline == nil {
		return 0, false
	}
	return *shop.Jobs[j].Deadline, true
}

// LacksDue reports whether job j has no due date, although others may.
func (it Item) LacksDue(j int) bool {
	shop := it.Shop()
	return shop != nil && shop.Jobs[j].NoDue
}

// Moment returns a time for people: its date, if there is a calendar.
func (it Item) Moment(t int64) string {
	if it.Calendar != nil {
		if date := it.Calendar.Date(t, it.TimeDecimals); date != "" {
			return date
		}
	}
	return it.Time(t)
}
