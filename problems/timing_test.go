package problems

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// stepper times the jobs of a small instance, in their order, one unit of time after another.
type stepper struct{ *Sequencing }

const (
	stepperHorizon = 90
	never          = math.MaxInt32
)

func (s stepper) down(t int64) bool {
	return slices.ContainsFunc(s.Downtime, func(i Interval) bool { return i.Start <= t && t < i.End })
}

// after returns when work that may begin at t is done, and whether it paused once begun.
func (s stepper) after(t, work int64) (end int64, paused bool) {
	for left := work; left > 0; t++ {
		if !s.down(t) {
			left--
		} else if left < work {
			paused = true
		}
	}
	return t, paused
}

// ends lists when job j can end if the machine is free from t on.
func (s stepper) ends(j int, t int64) (ends []int64) {
	job := s.Jobs[j]
	if s.SetupAfterRelease {
		t = max(t, job.Release)
	}
	ready, _ := s.after(t, job.Setup)
	for start := max(ready, job.Release); start <= stepperHorizon; start++ {
		end, paused := s.after(start, job.Time)
		if end <= min(stepperHorizon, job.latestEnd()) && (!paused || !s.NoPause) {
			ends = append(ends, end)
		}
	}
	return ends
}

func (s stepper) cost(j int, end int64) int64 {
	job := s.Jobs[j]
	switch {
	case job.NoDue:
		return job.Holding * end
	case end > job.Due:
		return job.Holding*end + job.LateCost + job.Weight*(end-job.Due)
	}
	return job.Holding*end + job.Earliness*(job.Due-end)
}

// cheapest returns the least cost and its earliest ends, or never.
func (s stepper) cheapest() (int64, []int64) {
	n := len(s.Jobs)
	// rest[j][t] is the least cost of the jobs from j on if the machine is free at t.
	rest := make([][stepperHorizon + 1]int64, n+1)
	choice := make([][stepperHorizon + 1]int64, n)
	for j := n - 1; j >= 0; j-- {
		for t := range int64(stepperHorizon + 1) {
			rest[j][t] = never
			for _, end := range s.ends(j, t) {
				if cost := s.cost(j, end) + rest[j+1][end]; cost < rest[j][t] {
					rest[j][t] = cost
					choice[j][t] = end
				}
			}
		}
	}
	var ends []int64
	var t int64
	for j := range n {
		t = choice[j][t]
		ends = append(ends, t)
	}
	return rest[0][0], ends
}

// randomCalendarShop has a horizon within stepperHorizon.
func randomCalendarShop(r *rand.Rand) *Sequencing {
	sometimes := func(most int64) int64 { return r.Int64N(most+1) * r.Int64N(2) }
	in := &Sequencing{Objective: KindTotalCost, NoPause: r.IntN(2) == 0, SetupAfterRelease: r.IntN(2) == 0}
	for range r.IntN(7) {
		start := r.Int64N(42)
		in.Downtime = append(in.Downtime, Interval{start, start + r.Int64N(7)})
	}
	plain := r.IntN(4) == 0
	for range 1 + r.IntN(6) {
		job := SequencingJob{Time: r.Int64N(5), Setup: sometimes(3), Release: sometimes(15), Weight: r.Int64N(5), Earliness: r.Int64N(6)}
		job.NoDue = r.IntN(8) == 0
		if !job.NoDue {
			job.Due = r.Int64N(50) - 4
		}
		if !plain {
			job.LateCost = sometimes(20)
			job.Holding = sometimes(2)
		}
		if !plain && r.IntN(5) == 0 {
			job.Deadline = new(10 + r.Int64N(50))
		}
		in.Jobs = append(in.Jobs, job)
	}
	return in
}

func TestTimingAgreesWithATableOfEveryMoment(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 1000 {
		in := randomCalendarShop(r)
		want, wantEnds := stepper{in}.cheapest()
		e, err := in.Evaluate(order(in.allJobs()...))
		if _, missed := errors.AsType[*DeadlineError](err); missed && want == never {
			continue
		}
		var ends []int64
		for _, slot := range e.Slots {
			ends = append(ends, slot.End)
		}
		if errors.Join(err, in.Validate()) != nil || e.Objective != want || !slices.Equal(ends, wantEnds) {
			t.Fatalf("%+v costs %d with the ends %v (%v), want %d with %v", in, e.Objective, ends, err, want, wantEnds)
		}
	}
}

func TestGivenEndsAreAllowedJustIfTheyArePossible(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	allowed := 0
	for range 6000 {
		in := randomCalendarShop(r)
		s := order(in.allJobs()...)
		possible := true
		var free, cost int64
		for j := range s {
			s[j].End = free + 1 + r.Int64N(14)
			possible = possible && slices.Contains(stepper{in}.ends(j, free), s[j].End)
			cost += stepper{in}.cost(j, s[j].End)
			free = s[j].End
		}
		e, err := in.Evaluate(s)
		if possible != (err == nil) || possible && e.Objective != cost {
			t.Fatalf("%+v with %v: cost %d, %v; want possible %v at %d", in, s, e.Objective, err, possible, cost)
		}
		for j, slot := range e.Slots {
			allowed++
			end, _ := stepper{in}.after(slot.Start, slot.Setup+in.Jobs[j].Time)
			idles := end > slot.End || end < slot.End && (in.Jobs[j].Time > 0 || !(stepper{in}).down(slot.End-1))
			if idles || slot.Start < end && (stepper{in}).down(slot.Start) {
				t.Fatalf("%+v: the work does not fill %+v", in, slot)
			}
		}
	}
	if allowed < 500 {
		t.Errorf("only %d slots were allowed", allowed)
	}
}

// Scaling every time keeps the cheapest timing only without downtime, so this scales the costs.
func TestTimingNearTheLimitOfCosts(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	const factor = MaxValue / 5000
	for range 500 {
		in := randomCalendarShop(r)
		small, err := in.Evaluate(order(in.allJobs()...))
		for j := range in.Jobs {
			job := &in.Jobs[j]
			for _, price := range []*int64{&job.Weight, &job.Earliness, &job.Holding, &job.LateCost} {
				*price *= factor
			}
		}
		if err != nil || in.Validate() != nil {
			continue
		}
		large, err := in.Evaluate(order(in.allJobs()...))
		if err != nil || large.Objective != small.Objective*factor {
			t.Fatalf("%+v costs %d (%v), want %d times %d", in, large.Objective, err, factor, small.Objective)
		}
	}
}

// yearOfShifts has n jobs that fill most of a year of 16-hour weekdays, in minutes.
func yearOfShifts(n int, due func(r *rand.Rand, j int) int64) *Sequencing {
	const day = 24 * 60
	r := rand.New(rand.NewPCG(9, 10))
	in := &Sequencing{Objective: KindTotalCost}
	for d := range int64(365) {
		down := Interval{d*day + 16*60, (d + 1) * day}
		if d%7 >= 5 {
			down.Start = d * day
		}
		in.Downtime = append(in.Downtime, down)
	}
	for j := range n {
		in.Jobs = append(in.Jobs, SequencingJob{
			Time: 1 + r.Int64N(int64(300_000/n)), Due: due(r, j), Weight: 1 + r.Int64N(5), Earliness: 1 + r.Int64N(3), LateCost: r.Int64N(100),
		})
	}
	return in
}

func BenchmarkTimingAYearOfShifts(b *testing.B) {
	const n, year = 10_000, 365 * 24 * 60
	for name, due := range map[string]func(*rand.Rand, int) int64{
		"near due-date order": func(r *rand.Rand, j int) int64 { return int64(j)*year/n + r.Int64N(10_000) },
		"random order":        func(r *rand.Rand, _ int) int64 { return r.Int64N(year) },
		"common due date":     func(*rand.Rand, int) int64 { return year * 3 / 4 },
	} {
		b.Run(name, func(b *testing.B) {
			in := yearOfShifts(n, due)
			b.ReportAllocs()
			for b.Loop() {
				if _, err := in.Evaluate(order(in.allJobs()...)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
