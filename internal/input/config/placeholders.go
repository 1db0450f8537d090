package config

import (
	"maps"
	"regexp"
	"slices"
	"strings"
)

// The placeholders of a command, besides its parameters.
const (
	PlaceInstance  = "instance"
	PlaceEps       = "eps"
	PlaceTimeLimit = "time_limit"
	PlaceWorkLimit = "work_limit"
	PlaceSeed      = "seed"
	PlaceSolution  = "solution"
	PlaceDir       = "dir"
	PlaceRepeat    = "repeat"
	PlaceThreads   = "threads"
)

var (
	// The first release filled these wherever they stood.
	unconditional = []string{PlaceInstance, PlaceEps, PlaceTimeLimit, PlaceSeed}
	placeholders  = append(slices.Clone(unconditional), PlaceSolution, PlaceDir, PlaceRepeat, PlaceThreads, PlaceWorkLimit)

	inBraces = regexp.MustCompile(`\{[\w-]+\}`)
	// definition finds "name =" and "for name in" in an inline script. After the
	// equals sign it takes a placeholder along, as in dir={dir}.
	definition = regexp.MustCompile(`(?:^|[\s;(,])([\w]+)\s*=\s*["']?(\{\w+\})?|\b(?:for|as)\s+(\w+)`)
)

// Fill replaces the placeholders that values has, in one pass, so that a value
// may hold braces.
func Fill(text string, values map[string]string) string {
	var filled strings.Builder
	done := 0
	for _, at := range inBraces.FindAllStringIndex(text, -1) {
		name := text[at[0]+1 : at[1]-1]
		if value, ok := values[name]; ok && (slices.Contains(unconditional, name) || !isVariable(text, at[0], name)) {
			filled.WriteString(text[done:at[0]] + value)
			done = at[1]
		}
	}
	return filled.String() + text[done:]
}

// isVariable reports whether the braces at start belong to an inline script: the
// shell's ${dir}, or Python's f"{dir}" after dir = ...
func isVariable(text string, start int, name string) bool {
	return strings.HasSuffix(text[:start], "$") || slices.ContainsFunc(definition.FindAllStringSubmatch(text[:start], -1), func(m []string) bool {
		// A match that ends the text before the braces is dir={dir} itself.
		return m[3] == name || m[1] == name && m[2] == "" && !strings.HasSuffix(text[:start], m[0])
	})
}

// Uses reports whether the solver's command or environment has the placeholder.
func (s *Solver) Uses(name string) bool {
	return uses(s.Command, name) || uses(slices.Collect(maps.Values(s.Env)), name)
}

func uses(texts []string, name string) bool {
	return slices.ContainsFunc(texts, func(text string) bool { return Fill(text, map[string]string{name: ""}) != text })
}
