package exchange

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/internal/input/config"
	"github.com/schedbench/schedbench/internal/input/instjson"
	"github.com/schedbench/schedbench/internal/textfile"
)

// The orders a b c, b c a and c b a cost 31, 13 and 18.
const threeJobs = `{"problem":"biased-tardiness","d":4,"jobs":[{"id":"a","p":3,"w":1,"u":2},{"id":"b","p":4,"w":5,"u":1},{"id":"c","p":2,"w":3,"u":0}]}`

const (
	cost31 = `{"schedule":[{"job":"a"},{"job":"b"},{"job":"c"}]}`
	cost13 = `{"schedule":[{"job":"b"},{"job":"c"},{"job":"a"}]}`
)

func newExchange(t testing.TB, protocol config.Protocol, text string) *Exchange {
	t.Helper()
	items, err := instjson.Read(textfile.File{Name: "i.json", Text: []byte(text)}, "")
	if err != nil {
		t.Fatal(err)
	}
	x, err := New(protocol, items[0])
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// scan writes the text in pieces of that size, and returns the costs found, or else why there is none.
func scan(x *Exchange, text string, size int) string {
	var found []string
	s := x.Scan("the output", func(a Answer) {
		if a.Flaw != nil {
			found = append(found, "flaw: "+a.Flaw.Error())
		} else {
			found = append(found, fmt.Sprint(a.Objective))
		}
	})
	for piece := range slices.Chunk([]byte(text), size) {
		s.Write(piece)
	}
	if s.End(); found == nil {
		return "miss: " + s.Miss().Error()
	}
	return strings.Join(found, " ")
}

// wantScans takes a wanted flaw or miss for a part of the message.
func wantScans(t *testing.T, x *Exchange, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		for _, size := range []int{4, 1 << 10} {
			got := scan(x, text, size)
			kind, part, isMessage := strings.Cut(want, ": ")
			if got != want && (!isMessage || !strings.HasPrefix(got, kind) || !strings.Contains(got, part)) {
				t.Errorf("%q in pieces of %d:\n got %s\nwant %s", text, size, got, want)
			}
		}
	}
}

func TestJSONAnswers(t *testing.T) {
	wantScans(t, newExchange(t, config.Protocol{}, threeJobs), map[string]string{
		cost13:            "13",
		"\uFEFF" + cost13: "13",
		"start\n" + cost31 + "\r\nbetter\n  " + cost13 + "\ndone": "31 13",
		cost31 + cost13:                                                       "31 13",
		strings.ReplaceAll(cost13, ",", ",\n  "):                              "13",
		"{'best': 3}\n{\n{\"iteration\": 1}\n{\"open\n" + cost13:              "13",
		"{\"status\": \"running\"}\n{\"lower_bound\": 2}\n" + cost13:          "13",
		"{\"cut\": [1,\nlog\n" + cost13:                                       "13",
		"50%\r" + cost13:                                                      "13",
		"\xff\xfe" + strings.Join(strings.Split(cost13, ""), "\x00") + "\x00": "13",

		"":                              "miss: is empty; expected a solution such as",
		"log\nb c a":                    "miss: its last line, 2, is `b c a`. For a plain list of jobs, set output: order",
		"log\n{\"schedule\": [a]}\nend": "miss: from line 2, `{\"schedule\": [a]}`",
		"{'schedule': []}":              "miss: `{'schedule': []}`",
		cost13[:20]:                     "miss: ends within the JSON that starts on line 1",
		`{"schedule":[{"job":"a"}]}`:    `flaw: leaves out job "b"`,
		`{"objective":12,` + cost13[1:]: "flaw: objective",
	})
}

func TestOrderAnswers(t *testing.T) {
	wantScans(t, newExchange(t, config.Protocol{Output: config.FormOrder}, threeJobs), map[string]string{
		"b c a":                             "13",
		"1,2,0\n":                           "13",
		" 2, 3,\t1 \r\n":                    "13",
		"n 3 jobs\n1 2 3\n1 2\n3 2 1\nf=18": "31 18",

		"":                 "miss: is empty; expected a line that lists all 3 jobs once",
		"log\n1 2 2\ndone": "miss: line 2, `1 2 2`, which has `2` as entry 3",
		"0 1 3":            "miss: `3` as entry 3",
		"order: b c a":     "miss: has 4 entries (to pick the jobs out of a line",
	})
	wantScans(t, newExchange(t, config.Protocol{Output: config.FormOrder, Job: `\((\d+),`}, threeJobs), map[string]string{
		"0 1 2\n(1,4),(2,6),(0,9)": "13",
	})
}

// Ids that look like positions are ids only to a solver that has seen them.
func TestOrderOfNumericIDs(t *testing.T) {
	numbered := strings.NewReplacer(`"a"`, `"3"`, `"b"`, `"1"`, `"c"`, `"2"`).Replace(threeJobs)
	for columns, want := range map[string]string{"id p w u d": "13", "p w u d": "31"} {
		x := newExchange(t, config.Protocol{Input: config.FormText, Columns: strings.Fields(columns), Output: config.FormOrder}, numbered)
		wantScans(t, x, map[string]string{"1 2 3": want})
	}
}

func FuzzScan(f *testing.F) {
	f.Add("log {\n" + cost13)
	f.Add("1 2 3\r0,1,2")
	exchanges := []*Exchange{newExchange(f, config.Protocol{}, threeJobs), newExchange(f, config.Protocol{Output: config.FormOrder}, threeJobs)}
	f.Fuzz(func(t *testing.T, text string) {
		for _, x := range exchanges {
			if whole, cut := scan(x, "log\n"+text, 1<<20), scan(x, "log\n"+text, 3); whole != cut {
				t.Errorf("whole: %s\nin pieces: %s", whole, cut)
			}
		}
	})
}

func TestBoundsAreRoundedDown(t *testing.T) {
	x := newExchange(t, config.Protocol{Output: config.FormOrder, Optimal: "^Optimal", LowerBound: `bound: (\S+)`}, threeJobs)
	for printed, want := range map[string]int64{"12": 12, "12,": 12, "12.9999": 12, "1.23457e+06": 1234560, "-3": 0, "inf": 0, "-": 0, "1e99": 0} {
		if got := x.Claims([]byte("bound: " + printed)); got != (Claim{Bound: want}) {
			t.Errorf("%s claims %+v, want the bound %d", printed, got, want)
		}
	}
	if !x.Claims([]byte("Optimal solution: 13")).Optimal {
		t.Error("no proof is found")
	}
}

func TestPlainText(t *testing.T) {
	const matrix = `{"problem":"weighted-tardiness","families":[{"id":"red","setup":2},{"id":"blue","setup":1}],"setup_matrix":[[0,5],[3,0]],
		"jobs":[{"id":"a","family":"red","p":3,"d":9,"w":2},{"id":"b","family":"blue","p":4,"r":1,"d":6},{"id":"c","family":"red","p":1,"d":2}]}`
	for _, c := range []struct{ instance, columns, want, unseen string }{
		{threeJobs, "p d w u", "3\n3 4 1 2\n4 4 5 1\n2 4 3 0\n", ""},
		{matrix, "p r d w setup_matrix", "3\n3 0 9 2\n4 1 6 1\n1 0 2 1\n2 1 2\n0 5 0\n3 0 3\n0 5 0\n", ""},
		{matrix, "id family setup p d w", "3\na red 2 3 9 2\nb blue 1 4 6 1\nc red 2 1 2 1\n", "r setup_matrix"},
	} {
		x := newExchange(t, config.Protocol{Input: config.FormText, Columns: strings.Fields(c.columns)}, c.instance)
		path := filepath.Join(t.TempDir(), "instance.txt")
		if err := x.SaveInstance(path); err != nil {
			t.Fatal(err)
		}
		if got, _ := os.ReadFile(path); string(got) != c.want || strings.Join(x.Unseen(), " ") != c.unseen {
			t.Errorf("%s: unseen %q, and the text\n%s", c.columns, x.Unseen(), got)
		}
	}
}
