package chart

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/schedbench/schedbench/internal/worktime"
	"github.com/schedbench/schedbench/problems"
)

var oddNames = []string{"=1+1", "<b>", "50%_a", "$x$", "fptas ε=0.1", "a\x00b\n😀(\\", strings.Repeat("long-name-", 12)}

func points(xys ...float64) []Point {
	var ps []Point
	for i := 0; i < len(xys); i += 2 {
		ps = append(ps, Point{X: xys[i], Y: xys[i+1]})
	}
	return ps
}

// gallery has every kind of chart, with ordinary and with degenerate data.
func gallery() map[string]Chart {
	random := rand.New(rand.NewPCG(1, 2))
	times := XY{Title: "Time against n", X: Axis{Label: "jobs n", Scale: Log, Unit: Count}, Y: Axis{Label: "median time", Scale: Log, Unit: Seconds}}
	profile := XY{Title: "Profile", X: Axis{Label: "factor of the best time", Scale: Log}, Y: Axis{Label: "solved", Unit: Percent, Include: []float64{0, 100}}}
	boxes := Boxes{Title: "Ratios", Value: Axis{Label: "ratio to the optimum"}}
	for i := range 20 {
		name, style := fmt.Sprint("solver ", i), Style{Index: i}
		if i < len(oddNames) {
			name = oddNames[i]
		} else if i > 13 {
			style = Style{Index: 14, Variant: i - 14}
		}
		line, steps := Series{Name: name, Style: style}, Series{Name: name, Style: style, Kind: Steps}
		box := Box{Name: name, Style: style}
		for n := 10.0; n <= 1e4 && i != 8; n *= 3 {
			seconds := 1e-7 * math.Pow(n, 1+float64(i)/14)
			line.Points = append(line.Points, Point{X: n, Y: min(seconds, 10), TimedOut: seconds > 10})
			steps.Points = append(steps.Points, Point{X: math.Pow(n/10, float64(i)/9), Y: 14 * float64(len(line.Points))})
			box.Values = append(box.Values, 1+float64(i)*1e-5*random.ExpFloat64())
		}
		if i == 3 {
			box.Remark = "3 time-outs"
		}
		times.Series, profile.Series, boxes.Boxes = append(times.Series, line), append(profile.Series, steps), append(boxes.Boxes, box)
	}
	log, nan := Axis{Label: "log", Scale: Log}, math.NaN()
	return map[string]Chart{
		"panels": Panels{Title: "Panels", Note: "A note.", Charts: append(SharingAxes([]XY{times, {X: times.X, Y: times.Y}}), boxes)}, "no-panels": Panels{},
		"bars": Bars{Value: log, Bars: []Bar{
			{Name: oddNames[6], Value: 100, Remark: oddNames[6]}, {Heading: oddNames[6], Name: "open", Value: 1e6, Open: true}, {Name: "none", Value: nan}, {Name: "0"}, {Value: 9, Margin: 3},
		}},
		"bands": XY{X: log, Y: log, Series: []Series{
			{Name: "steps", Kind: Steps, Band: true, Points: []Point{{X: 1, Y: 9, Low: 5, High: 20}, {X: 2, Y: 1, High: 2}, {X: 4}}},
			{Name: "area", Kind: Area, Style: Style{Index: 1}, Points: []Point{{X: 1, Y: 3}, {X: 3, Y: 3, Low: 3, High: 8}}},
		}},
		"times": times, "profile": profile, "boxes": boxes,
		"published": XY{Title: "Quality against F", Note: "Bars are 95% intervals.", X: Axis{Label: "families F", Unit: Count}, Y: Axis{Label: "ratio"}, Series: []Series{
			{Name: "alg1", Points: []Point{{X: 5, Y: 1.2, Low: 1.1, High: 1.3}, {X: 10, Y: 1.5, Low: 1.45, High: 1.55}, {X: 50, Y: 2.2, Low: nan, High: nan}}},
			{Name: "alg1, published", Kind: Scatter, Style: Style{Hollow: true}, Points: points(5, 1.21, 10, 1.4, 50, 2.2)},
			{Name: "claimed bound", Kind: Guide, Points: points(0, 2)},
		}},
		"epsilon": XY{X: Axis{Label: "ε", Scale: Log}, Y: Axis{Label: "ratio", Scale: LogAboveOne}, Series: []Series{
			{Name: "fptas", Points: points(0.01, 1, 0.05, 1.00001, 0.1, 1.0001, 1, 1.02)},
			{Name: "guarantee 1 + ε", Kind: Guide, Points: points(0.01, 1.01, 1, 2)},
		}},
		"history": XY{X: Axis{Label: "build", Names: []string{"v1.0.0-12-gabcdef0", "v1.0.0-13-g1234567", "v1.0.0-14-g7654321", "v1.1.0", "v1.2.0", "v1.3.0"}}, Y: Axis{Scale: Log}, Ringed: "step", Series: []Series{
			{Name: "dp", Points: []Point{{X: 0, Y: 1}, {X: 1, Y: 1.02}, {X: 2, Y: 1.3, Ringed: true, Label: "+27%"}, {X: 5, Y: 1.29}}},
		}},
		"zeros":     XY{X: log, Y: log, Series: []Series{{Name: "a", Points: points(0, 0, 1, 0, 10, 5, nan, 1, 1e9, 1e-9, 3, math.Inf(1))}}},
		"all-zero":  XY{X: log, Y: log, Series: []Series{{Name: "a", Points: points(0, 0)}}},
		"constant":  XY{X: Axis{Unit: Count}, Y: log, Series: []Series{{Name: "a", Points: points(1, 1, 2, 1, 3, 1)}}},
		"one-point": XY{X: log, Y: Axis{Unit: Seconds}, Series: []Series{{Name: "a", Kind: Steps, Points: points(725, 0.002)}}},
		"huge":      XY{Series: []Series{{Points: points(9e18, 1, 9e18+2048, 1+1e-12)}}},
		"empty":     XY{Title: strings.Repeat("A very long title. ", 9), X: log, Y: Axis{Scale: LogAboveOne}, Series: []Series{{Name: "a", Kind: Steps}}},
		"no-boxes":  Boxes{},
		"one-box":   Boxes{Value: Axis{Scale: LogAboveOne}, Boxes: []Box{{Name: "exact", Values: []float64{1}}}},
		"gantt-0":   schedule(0), "gantt-3": schedule(3), "gantt-40": schedule(40), "gantt-500": schedule(500),
		"gantt-shifts": shiftPlan(),
	}
}

// schedule has batches of four jobs, some of them late in part or in full.
func schedule(jobs int) Gantt {
	random := rand.New(rand.NewPCG(3, 4))
	g := Gantt{
		Title:        fmt.Sprint(jobs, " jobs"),
		Job:          func(j int) string { return fmt.Sprint("J", j) },
		Family:       func(j int) string { return oddNames[j/4%len(oddNames)] },
		DeliveryTime: 5,
	}
	var now int64
	for j := range jobs {
		s := problems.Slot{Job: j, Batch: j/4 + 1, Items: 2, Start: now}
		if j%4 == 0 {
			s.Setup = 4
		}
		now += s.Setup + 2*random.Int64N(10)
		s.End, s.Due = now, now+random.Int64N(int64(6*jobs))
		if j >= jobs*2/3 {
			s.Late, s.Due = 1+int64(j%2), random.Int64N(now)
		}
		if j == 1 {
			s.Due = 1e15
		}
		g.Slots = append(g.Slots, s)
	}
	return g
}

// shiftPlan works from 06:00 to 22:00, with a setup and a job that pause overnight.
func shiftPlan() Gantt {
	return Gantt{
		Title: "three days of shifts", Job: func(j int) string { return fmt.Sprint("J", j) },
		Shifts: worktime.Between([]problems.Interval{{Start: 16, End: 24}, {Start: 40, End: 48}}),
		Clock:  &Clock{Start: time.Date(2026, 3, 2, 6, 0, 0, 0, time.UTC), Unit: time.Hour},
		Slots: []problems.Slot{
			{Job: 0, Setup: 2, End: 15, Due: 16},
			{Job: 1, Start: 15, Setup: 2, End: 30},
			{Job: 2, Start: 34, Release: 34, End: 52, Due: 44, Late: 1},
		},
		LacksDue: func(j int) bool { return j == 1 },
		Deadline: func(j int) (int64, bool) { return int64(30 * j), j > 0 },
		Closing:  3,
	}
}

func TestWorkIsNotDrawnDuringDowntime(t *testing.T) {
	plan := newTimeline(shiftPlan())
	var got [workKinds][]span
	for _, s := range plan.Slots {
		plan.parts(s, func(kind int, part span) { got[kind] = append(got[kind], part) })
	}
	want := [workKinds][]span{{{0, 2}, {15, 16}, {24, 25}, {52, 55}}, {{2, 15}, {25, 30}}, {{34, 40}, {48, 52}}}
	if !reflect.DeepEqual(got, want) || !reflect.DeepEqual(plan.idle, []span{{30, 34}}) {
		t.Errorf("the work is %v and the idle time %v", got, plan.idle)
	}
	if first := plan.Clock.ticks(60)[0]; first.Value != 6 || first.Label != "Mon 12:00" {
		t.Errorf("the first date is %+v", first)
	}
}

// crowds has the charts of the largest inputs.
func crowds(n int) map[string]Chart {
	random := rand.New(rand.NewPCG(5, 6))
	cloud, values := make([]Point, n), make([]float64, n)
	rising := make([]Point, n)
	for i := range cloud {
		values[i] = 1 + random.ExpFloat64()
		cloud[i] = Point{X: random.NormFloat64(), Y: values[i]}
		rising[i] = Point{X: values[i] - 1, Y: 1 - math.Exp(1-values[i])}
	}
	return map[string]Chart{
		"crowd-scatter": XY{Series: []Series{{Kind: Scatter, Points: cloud}}},
		"crowd-steps":   XY{Series: []Series{{Kind: Steps, Points: rising}}},
		"crowd-boxes":   Boxes{Boxes: []Box{{Name: "a", Values: values}}},
		"crowd-gantt":   schedule(n / 10),
	}
}
