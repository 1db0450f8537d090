package public

import (
	_ "embed"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/problems"
)

// referencesCSV is written by internal/tools/references.
//
//go:embed references.csv
var referencesCSV string

// reference is what is published about one instance, as costs in the instance's
// units. An unknown value is nil.
type reference struct {
	source string
	// names has more than one if published files differ only in what is ignored.
	names                           []string
	decimals                        int
	optimum, upperBound, lowerBound *int64
}

// shape spares all other instances the fingerprint.
type shape struct {
	problem problems.Kind
	jobs    int
}

var references = sync.OnceValue(func() map[shape]map[string]*reference {
	number := func(text string) *int64 {
		if x, err := strconv.ParseInt(text, 10, 64); err == nil {
			return &x
		}
		return nil
	}
	all := map[shape]map[string]*reference{}
	for _, line := range strings.Fields(referencesCSV)[1:] {
		row := strings.Split(line, ",")
		key := shape{problems.Kind(row[2]), int(*number(row[3]))}
		if all[key] == nil {
			all[key] = map[string]*reference{}
		}
		if all[key][row[4]] == nil {
			all[key][row[4]] = &reference{
				source: row[0], optimum: number(row[5]), upperBound: number(row[6]), lowerBound: number(row[7]), decimals: int(*number(row[8])),
			}
		}
		ref := all[key][row[4]]
		ref.names = append(ref.names, row[1])
	}
	return all
})

// findReference returns nil for an item in dates, or in other decimals than the
// published one: its integers then stand for other numbers.
func findReference(item instance.Item) *reference {
	in, ok := item.Instance.(*problems.Sequencing)
	if !ok || item.TimeDecimals != 0 || item.Calendar != nil {
		return nil
	}
	known := references()[shape{in.Objective, in.Len()}]
	if known == nil {
		return nil
	}
	if ref := known[Fingerprint(in)]; ref != nil && ref.decimals == item.CostDecimals {
		return ref
	}
	return nil
}

// PublishedName returns the name that the item has in a public set, or "".
func PublishedName(item instance.Item) string {
	if ref := findReference(item); ref != nil {
		if slices.Contains(ref.names, item.Name) {
			return item.Name
		}
		return ref.names[0]
	}
	return ""
}

// AddReference gives a copy of a published instance its optimum or best known cost,
// and a note with the credit. A value that the file itself gave stays.
func AddReference(item *instance.Item) {
	ref := findReference(*item)
	if ref == nil {
		return
	}
	item.Notes = append(slices.Clip(item.Notes), "an instance of "+sources[ref.source].credit)
	item.Set = ref.source
	item.Terms.Tolerance = Tolerance(ref.source, item.CostDecimals)
	if item.Optimum == nil && ref.optimum != nil {
		item.Optimum = new(*ref.optimum)
	} else if ref.optimum != nil && *ref.optimum != *item.Optimum {
		item.Warnings = append(item.Warnings, fmt.Sprintf("the file gives the optimum %d, but that published for %s is %d", *item.Optimum, ref.names[0], *ref.optimum))
	}
	if item.BestKnown == nil && ref.upperBound != nil {
		item.BestKnown = new(*ref.upperBound)
	}
	if item.KnownBound == nil && ref.lowerBound != nil {
		item.KnownBound = new(*ref.lowerBound)
	}
}
