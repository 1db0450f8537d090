// Package suggest words the error for a name that is not in a known list.
package suggest

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

// maxCompared keeps a pasted blob from costing quadratic time or filling the screen.
const maxCompared = 80

// Unknown returns an error such as
//
//	unknown key "sover"; did you mean "solver"? (valid: name, solver)
func Unknown[T ~string](what, word string, valid []T) error {
	if len(word) > maxCompared {
		word = strings.ToValidUTF8(word[:maxCompared], "") + "…"
	}
	if len(valid) == 0 {
		return fmt.Errorf("unknown %s %q; there are none", what, word)
	}
	names := make([]string, len(valid))
	nearest, least := "", -1
	for i, v := range valid {
		names[i] = string(v)
		if d := levenshtein.ComputeDistance(strings.ToLower(word), strings.ToLower(names[i])); least < 0 || d < least {
			nearest, least = names[i], d
		}
	}
	const maxListed = 24
	if len(names) > maxListed {
		names = append(names[:maxListed], "…")
	}
	return fmt.Errorf("unknown %s %q; did you mean %q? (valid: %s)", what, word, nearest, strings.Join(names, ", "))
}
