package subgradient

import (
	"math"
	"slices"
	"testing"
)

const unit = 1 << 20

var peak = []float64{3, -2, 7, 0, 5, -6, 1}

// climb maximises −Σ (i+1)·|x[i] − peak[i]|, whose maximum is 0.
func climb(a *Ascent, steps int, target int64) {
	for range steps {
		value := 0.0
		for i, x := range a.Propose(target) {
			weight := float64(i + 1)
			value -= float64(weight * math.Abs(x-peak[i]))
			a.Subgradient[i] = math.Copysign(weight, peak[i]-x)
		}
		a.Learn(int64(value * unit))
	}
}

func tuned() Volume {
	return Volume{Unit: unit, Memory: 0.75, Damping: 1e-3, Pace: 0.1, Growth: 1.1, MaxPace: 2, Decay: 0.7, Patience: 10}
}

func all(value float64) []float64 { return slices.Repeat([]float64{value}, len(peak)) }

// The volume rule may stall on a ridge just short of the peak.
func TestEachRuleClosesNearlyAllOfTheGap(t *testing.T) {
	onward := tuned()
	onward.FromTrial = true
	for name, a := range map[string]*Ascent{
		"volume":     tuned().Start(all(0)),
		"from trial": onward.Start(all(0)),
		"shor":       Shor{Unit: unit, Pace: 0.5, Scales: all(1)}.Start(all(0)),
	} {
		for _, start := range []float64{-4, 9} {
			a.Restart(all(start), 0.1)
			if !slices.Equal(a.Propose(unit), all(start)) {
				t.Errorf("%s: the first trial is not the start", name)
			}
			climb(a, 1, unit)
			first := a.Bound
			climb(a, 1000, unit)
			if a.Bound < first/50 || a.Bound > 0 {
				t.Errorf("%s from %v: rose from %d to %d, at %v", name, start, first, a.Bound, a.Best)
			}
		}
	}
}

func TestMultipliersStayInTheirBox(t *testing.T) {
	v := tuned()
	v.Floor, v.Ceiling = all(-1), all(4)
	a := v.Start(all(0))
	climb(a, 1000, 0)
	for i, x := range a.Best {
		want := max(-1, min(peak[i], 4))
		if x < -1 || x > 4 || !(math.Abs(x-want) < 0.1) {
			t.Fatalf("ended at %v", a.Best)
		}
	}
}
