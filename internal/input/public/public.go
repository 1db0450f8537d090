// Package public reads the files of published benchmark sets, each as the
// problems that its data fit, and knows the values published for their instances.
package public

import (
	"bytes"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/textfile"
)

// The public formats.
const (
	Pisinger    textfile.Format = "pisinger"
	PisingerCSV textfile.Format = "pisinger-csv"
	Jooken      textfile.Format = "jooken"
	Wt          textfile.Format = "wt"
	Sch         textfile.Format = "sch"
	Tanaka      textfile.Format = "tanaka"
	Geiger      textfile.Format = "geiger"
	Wtsds       textfile.Format = "wtsds"
	SFS         textfile.Format = "sfs"
	RPQ         textfile.Format = "rpq"
	TSPTW       textfile.Format = "tsptw"
	TSPLIB      textfile.Format = "tsplib"
	OAS         textfile.Format = "oas"
	MaScLib     textfile.Format = "masclib"
	Airland     textfile.Format = "airland"
)

// Formats lists the keys of Readers.
var Formats = []textfile.Format{Pisinger, PisingerCSV, Jooken, Wt, Sch, Tanaka, Geiger, Wtsds, SFS, RPQ, TSPTW, TSPLIB, OAS, MaScLib, Airland}

// Readers holds each format's reader.
var Readers = map[textfile.Format]func(textfile.File, Options) ([]instance.Item, error){
	Pisinger: readPisinger, PisingerCSV: readPisingerCSV, Jooken: readJooken, Wt: readWt, Sch: readSch,
	Tanaka: tanakaRows.read, Geiger: geigerRows.read, Wtsds: readWtsds, SFS: readSFS, RPQ: readRPQ,
	TSPTW: readTSPTW, TSPLIB: readTSPLIB, OAS: readOAS, MaScLib: readMaScLib, Airland: readAirland,
}

// Detect returns the format that a text has the shape of, or "".
func Detect(src textfile.File, opts Options) textfile.Format {
	var head [3][]string
	lines := newLineReader(src)
	for i := range head {
		head[i] = lines.next()
	}
	isCount := func(words []string, key string) bool {
		return len(words) == 2 && words[0] == key && allNumbers(words[1:])
	}
	begins := func(line int, label string) bool { return strings.HasPrefix(strings.Join(head[line], " "), label) }
	switch {
	case isCount(head[1], "n") && isCount(head[2], "c"):
		return PisingerCSV
	case begins(0, "Problem Instance:") && begins(1, "Problem Size:"):
		return Wtsds
	case begins(0, "Problem Instance:") && begins(1, "Number of jobs:"):
		return SFS
	case len(head[0]) == 1 && rpqLabel.MatchString(head[0][0]):
		return RPQ
	case begins(0, mascMagic):
		return MaScLib
	case tsplibKey.MatchString(strings.Join(head[0], " ")) && tsplibKey.MatchString(strings.Join(head[1], " ")):
		return TSPLIB
	case oasName.MatchString(filepath.Base(src.Name)):
		return OAS
	case opts.jobs == 0 && isTSPTW(src):
		return TSPTW
	case !allNumbers(slices.Concat(head[:]...)):
		return ""
	case bytes.ContainsRune(src.Text, ',') && hasDummyOrders(head):
		return OAS
	case len(head[0]) == 3 && geigerRows.recognises(src):
		return Geiger
	case len(head[0]) == 1 && len(head[1]) == 3 && tanakaRows.recognises(src):
		return Tanaka
	}
	// Numbers with commas or under a table's name are a table without a header.
	if bytes.ContainsRune(src.Text, ',') || strings.EqualFold(filepath.Ext(src.Name), ".tsv") {
		return ""
	}
	const wtLine = 10 // OR-Library wraps at 20 numbers
	switch shape := [2]int{len(head[0]), len(head[1])}; {
	case opts.jobs > 0, opts.rowOrder != "", shape[0] >= wtLine, wtName.MatchString(filepath.Base(src.Name)):
		return Wt
	case shape == [2]int{2, 6}:
		return Airland
	case shape == [2]int{2, 2}:
		return Pisinger
	case shape == [2]int{1, 3} && endsWithOneWord(src.Text):
		return Jooken
	case shape == [2]int{1, 1}:
		return Sch
	}
	return ""
}

// MayBeTable reports whether a file that Detect took for f, and whose reader gave err,
// could be a job table without a header. One with its format's labels cannot, nor one
// that was read to its end and refused for what it says.
func MayBeTable(f textfile.Format, err error) bool {
	labelled := []textfile.Format{PisingerCSV, Wtsds, SFS, MaScLib, TSPLIB}
	return slices.Contains(Formats, f) && !slices.Contains(labelled, f) && !errors.Is(err, errNotOneMachine)
}

// endsWithOneWord tells a capacity on the last line from a table's last row.
func endsWithOneWord(text []byte) bool {
	text = bytes.TrimSpace(text)
	return len(bytes.Fields(text[bytes.LastIndexByte(text, '\n')+1:])) == 1
}

func allNumbers(words []string) bool {
	return !slices.ContainsFunc(words, func(word string) bool {
		_, ok := decimal.Parse(word)
		return !ok
	})
}
