package table

import (
	"slices"
	"testing"
)

func TestARepeatedWordMovesToANote(t *testing.T) {
	full := Table{Header: []string{"n", "verdict", "solver", "fate"}, CSVHeader: []string{"n", "mean verdict", "solver", "fate"}}
	for _, solver := range []string{"dp", "dp", "exact"} {
		full.Add(Int(5), Text("consistent"), Text(solver), Text("timeout").With(Warn))
	}
	short := full.WithoutRepeats()
	if !slices.Equal(short.Header, []string{"n", "solver", "fate"}) || short.Rows[2][1].Text != "exact" ||
		!slices.Equal(short.Notes, []string{"In every row, mean verdict: consistent."}) {
		t.Errorf("%+v", short)
	}
	if len(full.Rows[0]) != 4 || len(full.First(2).WithoutRepeats().Header) != 4 {
		t.Error("the original, or a table of two rows, lost a column")
	}
}
