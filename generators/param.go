package generators

import (
	"fmt"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Param is one parameter of a generator. Values are given as text, as a config
// spells them.
type Param struct {
	Name    string
	Summary string
	Default string

	// A value is held as an integer: the index of a choice, or a number times unit.
	choices  []string
	unit     int64
	min, max int64
	// later marks a parameter that a release of its generator lacked.
	later bool
}

// addedLater keeps parameters out of Resolve's result unless they are given, so that the
// records of a run directory from before them still match its config.
func addedLater(params ...Param) []Param {
	marked := slices.Clone(params)
	for i := range marked {
		marked[i].later = true
	}
	return marked
}

// values maps each parameter to its integer form.
type values map[string]int64

// one is a fraction's unit. Fractions are thousandths, so no draw depends on
// floating point.
const one = 1000

func integer(name, summary string, def, least, most int64) Param {
	return Param{Name: name, Summary: summary, Default: strconv.FormatInt(def, 10), unit: 1, min: least, max: most}
}

func fraction(name, summary, def string, most int64) Param {
	return Param{Name: name, Summary: summary, Default: def, unit: one, max: most * one}
}

// choice defaults to the first of its choices.
func choice(name, summary string, choices ...string) Param {
	return Param{Name: name, Summary: summary, Default: choices[0], choices: choices}
}

// boolean is held as 0 or 1.
func boolean(name, summary string, def bool) Param {
	return Param{Name: name, Summary: summary, Default: strconv.FormatBool(def), choices: []string{"false", "true"}}
}

// Allowed describes the values that the parameter takes.
func (p Param) Allowed() string {
	switch {
	case p.choices != nil:
		return "one of " + strings.Join(p.choices, ", ")
	case p.unit == one:
		return fmt.Sprintf("a number from %s to %s with at most three decimals", p.format(p.min), p.format(p.max))
	}
	return fmt.Sprintf("an integer from %d to %d", p.min, p.max)
}

// Check returns an error unless the parameter takes the value.
func (p Param) Check(value string) error {
	_, err := p.parse(value)
	return err
}

// decimal keeps out the other forms that big.Rat reads, such as 0x10, 1/3 and 1e999999.
var decimal = regexp.MustCompile(`^\+?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?$`)

func (p Param) parse(text string) (int64, error) {
	if i := slices.Index(p.choices, strings.ToLower(text)); i >= 0 {
		return int64(i), nil
	}
	// Generate parses for every instance, and mostly what Resolve has spelled.
	if f, err := strconv.ParseFloat(text, 64); err == nil && p.choices == nil {
		if x := int64(math.Round(f * float64(p.unit))); p.min <= x && x <= p.max && p.format(x) == text {
			return x, nil
		}
	}
	if digits := strings.ReplaceAll(text, "_", ""); p.choices == nil && decimal.MatchString(digits) {
		if r, ok := new(big.Rat).SetString(digits); ok {
			r.Mul(r, big.NewRat(p.unit, 1))
			if x := r.Num().Int64(); r.IsInt() && r.Num().IsInt64() && p.min <= x && x <= p.max {
				return x, nil
			}
		}
	}
	return 0, fmt.Errorf("parameter %s must be %s, not %q", p.Name, p.Allowed(), text)
}

func (p Param) format(x int64) string {
	switch {
	case p.choices != nil:
		return p.choices[x]
	case p.unit == one:
		return strconv.FormatFloat(float64(x)/one, 'f', -1, 64)
	}
	return strconv.FormatInt(x, 10)
}

// share returns ⌊x·fraction⌋ for a fraction in thousandths.
func share(x, fraction int64) int64 {
	return x/one*fraction + x%one*fraction/one
}
