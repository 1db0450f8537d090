package subgradient

import "math"

// Shor tunes Shor's r-algorithm (Shor 1985, chapter 3). It walks along a subgradient
// until the bound turns downhill, and then dilates space along the difference of the
// two subgradients. A step takes time and memory quadratic in the multipliers.
type Shor struct {
	// Unit is the number of the bound's units in one of a multiplier.
	Unit float64
	// Pace is the first step as a share of Polyak's. Later ones ignore the target.
	Pace float64
	// Scales holds the size of each multiplier's steps, relative to the others.
	Scales []float64
}

// Start returns an ascent from these multipliers.
func (s Shor) Start(multipliers []float64) *Ascent {
	vector := func() []float64 { return make([]float64, len(multipliers)) }
	r := &shor{direction: vector(), last: vector(), scratch: vector(), turn: vector()}
	for j, scale := range s.Scales {
		row := vector()
		row[j] = scale
		r.metric = append(r.metric, row)
	}
	return newAscent(multipliers, s.Pace, s.Unit, r)
}

const (
	dilation = 3.0
	// The step length is multiplied by slowing when a single step reaches a turn, and
	// by speeding from the third step in one direction on.
	slowing  = 0.9
	speeding = 1.3
	// tiny stands in for 0 as a divisor.
	tiny = 1e-100
)

type shor struct {
	// metric maps the dilated space to multipliers, a row for each multiplier.
	metric [][]float64
	// direction came from the subgradient last, and has been followed for run steps.
	direction, last []float64
	run             int
	length          float64

	scratch, turn []float64
}

// learn leaves the work to step, which an ascent's last subgradient never needs.
func (*shor) learn(*Ascent, bool) {}

func (s *shor) step(a *Ascent, gap float64) {
	switch {
	case a.Steps == 1:
		s.head(a.Subgradient)
		s.length = a.Pace * gap / max(dot(s.direction, a.Subgradient), tiny)
	case dot(s.direction, a.Subgradient) > 0:
		s.run++
		if s.run >= 3 {
			s.length *= speeding
		}
	default:
		if s.run == 1 {
			s.length *= slowing
		}
		s.dilate(a.Subgradient)
		s.head(a.Subgradient)
	}
	addScaled(a.trial, s.length, s.direction)
}

// head turns to the direction of steepest ascent in the dilated space.
func (s *shor) head(subgradient []float64) {
	s.unitVector(s.scratch, subgradient)
	for j, row := range s.metric {
		s.direction[j] = dot(row, s.scratch)
	}
	copy(s.last, subgradient)
	s.run = 1
}

// dilate shortens future steps across the ridge between this subgradient and the last.
func (s *shor) dilate(subgradient []float64) {
	for j, g := range subgradient {
		s.scratch[j] = g - s.last[j]
	}
	if !s.unitVector(s.turn, s.scratch) {
		return
	}
	for _, row := range s.metric {
		addScaled(row, (1/dilation-1)*dot(row, s.turn), s.turn)
	}
}

// unitVector writes the direction of x in the dilated space, and reports whether x has one.
func (s *shor) unitVector(to, x []float64) bool {
	clear(to)
	for j, row := range s.metric {
		if x[j] != 0 {
			addScaled(to, x[j], row)
		}
	}
	norm := math.Sqrt(dot(to, to)) // IEEE 754 fixes its rounding
	inverse := 1 / max(norm, tiny)
	for j := range to {
		to[j] *= inverse
	}
	return norm > tiny
}

// dot returns x·y. Four sums let the additions overlap.
func dot(x, y []float64) float64 {
	var sum0, sum1, sum2, sum3 float64
	y = y[:len(x)]
	i := 0
	for ; i < len(x)-3; i += 4 {
		sum0 += float64(x[i] * y[i])
		sum1 += float64(x[i+1] * y[i+1])
		sum2 += float64(x[i+2] * y[i+2])
		sum3 += float64(x[i+3] * y[i+3])
	}
	for ; i < len(x); i++ {
		sum0 += float64(x[i] * y[i])
	}
	return (sum0 + sum2) + (sum1 + sum3)
}

// addScaled adds factor·x to sum.
func addScaled(sum []float64, factor float64, x []float64) {
	x = x[:len(sum)]
	i := 0
	for ; i < len(sum)-3; i += 4 {
		sum[i] += float64(factor * x[i])
		sum[i+1] += float64(factor * x[i+1])
		sum[i+2] += float64(factor * x[i+2])
		sum[i+3] += float64(factor * x[i+3])
	}
	for ; i < len(sum); i++ {
		sum[i] += float64(factor * x[i])
	}
}
