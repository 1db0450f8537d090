package jobtable

import (
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/instance/schema"
)

type field = *schema.Field

// Tables have some fields that instances lack.
var (
	// itemTimeField and rateField are forms of the processing time: see quantity.go.
	itemTimeField = &schema.Field{Key: "item_time", Words: "time per item",
		Option: "item_time", Help: "the `TIME` that one item takes, to be multiplied by the quantity"}
	rateField = &schema.Field{Key: "rate", Words: "rate",
		Option: "rate", Help: "the `RATE` by which the quantity is divided, such as 50/h"}

	machineField = &schema.Field{Key: "machine", Words: "machine"}
	beforeField  = &schema.Field{Key: "before", Words: "successors",
		Strong:     "before beforejob comesbefore mustcomebefore mustrunbefore precede mustprecede successor successorid immediatesuccessor followedby",
		Translated: "sucesor sucesores sucessor sucessora sucessores nachfolger successeur"} //nolint:misspell // Portuguese

	// matrixField is the matrix as a column of all its entries, row by row, so that
	// they get the units, the decimal mark and the scale of the other times.
	matrixField     = &schema.Field{Key: schema.MatrixKey, Words: "setup matrix", Unit: schema.Time, Option: schema.MatrixKey}
	costMatrixField = &schema.Field{Key: schema.SetupCostMatrix.Key, Words: "changeover costs", Unit: schema.Cost, Option: schema.SetupCostMatrix.Key}

	// These stand among the columns without values, so that they have a say in which problem it is.
	shiftsField       = &schema.Field{Words: "downtime", Option: "shifts"}
	closedField       = &schema.Field{Words: "downtime", Option: "closed"}
	afterReleaseField = &schema.Field{Words: "setups that wait for the release date", Option: "setup_after_release"}
)

var (
	// tableFields lists what a header can name, and namedFields what the user can.
	tableFields = slices.Concat(schema.Fields, []field{schema.After, beforeField, machineField})
	namedFields = slices.Concat(tableFields, []field{itemTimeField, rateField})
)

// ValueFields returns the fields for which an option can give all jobs one value.
func ValueFields() []*schema.Field {
	return slices.DeleteFunc(slices.Clone(namedFields), func(f field) bool { return f.Option == "" })
}

// fieldNamed returns nil for an unknown key.
func fieldNamed(key string) field {
	if i := slices.Index(keysOf(namedFields), key); i >= 0 {
		return namedFields[i]
	}
	return nil
}

func keysOf(fields []field) (keys []string) {
	for _, f := range fields {
		keys = append(keys, f.Key)
	}
	return keys
}

// flag returns the flag that stands in for the field's column.
func flag(f field) string { return "--" + strings.ReplaceAll(f.Option, "_", "-") }
