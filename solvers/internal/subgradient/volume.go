package subgradient

// Volume tunes the volume algorithm of Barahona and Anbil (2000), a deflected
// subgradient method: it takes Polyak's step along a running mean of the subgradients.
type Volume struct {
	// Unit is the number of the bound's units in one of a multiplier.
	Unit float64
	// Memory is the greatest weight of the old direction in the mean, below 1.
	Memory float64
	// Damping, above 0, is added to the direction's squared norm to limit the step.
	Damping float64

	// The pace starts at Pace. A better bound multiplies it by Growth, up to MaxPace,
	// and Patience failures in a row multiply it by Decay.
	Pace, Growth, MaxPace, Decay float64
	Patience                     int

	// FromTrial steps on from the last multipliers, where the volume algorithm goes
	// back to the best.
	FromTrial bool
	// Floor and Ceiling confine each multiplier. Both are given, or neither.
	Floor, Ceiling []float64
}

// Start returns an ascent from these multipliers.
func (v Volume) Start(multipliers []float64) *Ascent {
	r := &volume{Volume: v, direction: make([]float64, len(multipliers))}
	return newAscent(multipliers, v.Pace, v.Unit, r)
}

type volume struct {
	Volume
	direction []float64
	failures  int
}

func (v *volume) learn(a *Ascent, improved bool) {
	// The first subgradients count equally.
	memory := min(v.Memory, float64(a.Steps)/float64(a.Steps+1))
	for i, g := range a.Subgradient {
		v.direction[i] = g + float64(memory*(v.direction[i]-g))
	}
	if improved {
		a.Pace = min(a.Pace*v.Growth, v.MaxPace)
		v.failures = 0
		return
	}
	v.failures++
	if v.failures >= v.Patience {
		a.Pace *= v.Decay
		v.failures = 0
	}
}

func (v *volume) step(a *Ascent, gap float64) {
	from := a.Best
	if v.FromTrial {
		from = a.trial
	}
	// A multiplier that cannot move must not shorten the step of the others.
	for i, ceiling := range v.Ceiling {
		blockedAbove := v.direction[i] > 0 && from[i] >= ceiling
		blockedBelow := v.direction[i] < 0 && from[i] <= v.Floor[i]
		if blockedAbove || blockedBelow {
			v.direction[i] = 0
		}
	}
	squaredNorm := v.Damping
	for _, d := range v.direction {
		squaredNorm += float64(d * d)
	}
	size := a.Pace * gap / squaredNorm
	for i, d := range v.direction {
		a.trial[i] = from[i] + float64(size*d)
	}
	for i, ceiling := range v.Ceiling {
		a.trial[i] = max(v.Floor[i], min(a.trial[i], ceiling))
	}
}
