package input

import (
	"os"
	"path/filepath"
	"testing"
)

const (
	paintJobs = "id,family,p,d\na,red,3,9\nb,blue,4,6\n"
	paintJSON = `{"problem":"weighted-tardiness","families":[{"id":"red","setup":0},{"id":"blue","setup":0}],"setup_matrix":[[0,5],[3,0]],
		"jobs":[{"id":"a","family":"red","p":3,"d":9},{"id":"b","family":"blue","p":4,"d":6}]}`
)

func matrixOptions(t *testing.T, matrix string) []string {
	path := filepath.Join(t.TempDir(), "changes.csv")
	if err := os.WriteFile(path, []byte(matrix), 0o666); err != nil {
		t.Fatal(err)
	}
	return []string{"problem=weighted-tardiness", "setup_matrix=" + path}
}

func TestMatrixLayouts(t *testing.T) {
	for _, matrix := range []string{
		",red,blue\nred,0,5\nblue,3,0\n",
		"Changeovers\nfrom/to;blue;green;red\nred;5,0;1;-\ngreen;1;0;1\nblue;;1;3\n",
		"to/from,red,blue\nred,0,3\nblue,5,0\n",
		"from,to,time\nred,blue,5\nblue,red,3\n",
		"setup time\tto\tfrom\n5\tblue\tred\n3\tred\tblue\n",
	} {
		sameInstance(t, mustRead(t, "jobs.csv", paintJobs, matrixOptions(t, matrix)...), paintJSON)
	}
	sameInstance(t, mustRead(t, "jobs.csv", "id,p (min),d (min)\na,3,9\nb,4,6\n", matrixOptions(t, "Setups (h),a,b\nstart,1,2\na,0,0.5\nb,3,0\n")...),
		`{"problem":"weighted-tardiness","setup_matrix":[[0,30],[180,0]],"jobs":[{"id":"a","p":3,"d":9,"setup":60},{"id":"b","p":4,"d":6,"setup":120}]}`)

	b := newBook(t).put("Jobs", []any{"id", "family", "p", "d"}, []any{"a", "red", 3, 9}, []any{"b", "blue", 4, 6}).
		put("Second", []any{nil, "red", "blue"}, []any{"red", nil, 5}, []any{"blue", 3})
	sameInstance(t, mustRead(t, "jobs.xlsx", b.text(), "problem=weighted-tardiness"), paintJSON)
	b.must(b.SetCellFormula("Second", "D3", "RAND()"))
	_, err := Read("jobs.xlsx", []byte(b.text()), optionsOf(t, "problem=weighted-tardiness"))
	wantError(t, err, `sheet "Second": row 3, column D: no spreadsheet has computed`)
}

func TestMatrixErrors(t *testing.T) {
	for matrix, want := range map[string]string{
		"0,5\n3,0\n1,1\n":                                    "is neither a square",
		",red,blue\nred,0,\nblue,3,0\n":                      `no time for the change from "red" to "blue"`,
		",red,bleu\nred,0,5\nbleu,3,0\n":                     `its labels "bleu" are not in the table`,
		",red,blue\nred,1,5\nblue,3,0\n":                     `no setup within the family "red"`,
		",red,blue\nred,0,-5\nblue,3,0\n":                    `row 2, column C: "-5" is negative`,
		"from,to,time\nred,blue,5\nblue,red,3\nred,blue,4\n": "is also in row 2",
	} {
		_, err := Read("jobs.csv", []byte(paintJobs), optionsOf(t, matrixOptions(t, matrix)...))
		wantError(t, err, want)
	}
}
