package chart

import (
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
)

const mostTicks = 9

// ticks returns at most about the given number of labelled ticks.
func (r *ruler) ticks(most int) []plot.Tick {
	if r.Scale == Linear {
		from := r.from
		if r.least >= 0 {
			from = max(from, 0)
		}
		return r.evenTicks(from, r.to, most)
	}
	from := r.from
	var ticks []plot.Tick
	if r.hasOrigin {
		from += (r.to - r.from) * (breakShare + 0.035)
		ticks = append(ticks, plot.Tick{Value: r.originAt, Label: r.format(r.origin())})
	}
	decades := r.to - from
	if decades < 1 {
		// Too short for round multiples of powers of ten.
		ticks = r.evenTicks(r.origin()+math.Pow(10, from), r.origin()+math.Pow(10, r.to), most)
		for i, t := range ticks {
			ticks[i].Value = r.position(t.Value)
		}
		return ticks
	}
	stride := int(math.Ceil(decades / float64(most)))
	for exponent := int(math.Floor(from)); float64(exponent) <= r.to; exponent++ {
		for digit := 1; digit <= 9 && (digit == 1 || decades < 8); digit++ {
			excess := float64(digit) * math.Pow10(exponent)
			t := plot.Tick{Value: math.Log10(excess)}
			if t.Value < from || t.Value > r.to || r.Unit == Count && exponent < 0 {
				continue
			}
			if digit == 1 && exponent%stride == 0 ||
				(digit == 2 || digit == 5) && 3*decades <= float64(most) {
				t.Label = r.format(r.origin() + excess)
			}
			ticks = append(ticks, t)
		}
	}
	return ticks
}

// evenTicks steps by 1, 2 or 5 times a power of ten.
func (r *ruler) evenTicks(from, to float64, most int) []plot.Tick {
	least := (to - from) / float64(most)
	if r.Unit == Count {
		least = max(least, 1)
	}
	step := math.Pow10(int(math.Floor(math.Log10(least))))
	for _, factor := range []float64{2, 2.5, 2} {
		if step < least {
			step *= factor
		}
	}
	var ticks []plot.Tick
	decimals := max(0, -int(math.Floor(math.Log10(step)+1e-9)))
	first := math.Ceil(from / step)
	for i := 0; i <= most && (first+float64(i))*step <= to; i++ {
		v := (first + float64(i)) * step
		label := r.format(v)
		if r.Unit == Number && 0 < decimals && decimals < 15 && to > 1e-4 {
			label = strconv.FormatFloat(v, 'f', decimals, 64)
		}
		ticks = append(ticks, plot.Tick{Value: v, Label: label})
	}
	return ticks
}

// horizontalTicks returns ticks whose labels do not touch. Names that would
// touch are to stand upright instead.
func (r *ruler) horizontalTicks(length vg.Length) (ticks []plot.Tick, upright bool) {
	if r.dates != nil {
		return r.dates, !r.apart(r.dates, length)
	}
	if len(r.Names) == 0 {
		for most := mostTicks; ; most-- {
			if ticks = r.ticks(most); most == 2 || r.apart(ticks, length) {
				return ticks, false
			}
		}
	}
	stride := int(vg.Length(len(r.Names))*smallFont.Font.Size*1.2/length) + 1
	for i, name := range r.Names {
		ticks = append(ticks, plot.Tick{Value: float64(i)})
		if i%stride == 0 {
			ticks[i].Label = shorten(smallFont, name, 80)
		}
	}
	return ticks, !r.apart(ticks, length)
}

func (r *ruler) apart(ticks []plot.Tick, length vg.Length) bool {
	end := vg.Length(math.Inf(-1))
	for _, t := range ticks {
		if t.IsMinor() {
			continue
		}
		centre, reach := length*vg.Length(r.shareAt(t.Value)), smallFont.Width(t.Label)/2+2.5
		if centre-reach < end {
			return false
		}
		end = centre + reach
	}
	return true
}

func (r *ruler) format(v float64) string {
	switch {
	case r.Unit == Percent:
		return number(v) + "%"
	case r.Unit != Seconds || v == 0:
		return number(v)
	}
	units := []string{"s", "ms", "µs", "ns"}
	for len(units) > 1 && math.Abs(v) < 0.999999 {
		v, units = v*1000, units[1:]
	}
	return number(v) + " " + units[0]
}

// number writes a tick's value without the noise of binary fractions.
func number(v float64) string {
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'e', 14, 64), 64)
	switch size := math.Abs(v); {
	case size == 0:
		return "0"
	case size >= 1e7 || size < 0.99e-5:
		return strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-").Replace(strconv.FormatFloat(v, 'e', -1, 64))
	case size >= 1000 && v == math.Trunc(v):
		return message.NewPrinter(language.English).Sprint(int(v))
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}

// Format writes a number as the ticks do.
func Format(v float64) string { return number(v) }
