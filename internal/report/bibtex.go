package report

import (
	_ "embed"
	"strings"

	"github.com/schedbench/schedbench/internal/input/public"
	"github.com/schedbench/schedbench/internal/instance"
)

// bibliography has a blank line between entries. They hold only the fields for which there was a source.
//
//go:embed references.bib
var bibliography string

// setPapers has the key of the paper that published each set.
var setPapers = map[string]string{
	"orlib-wt": "crauwels1998", "orlib-sch": "biskup2001", "wtsds": "cicirello2003",
	"tsptw-afg": "ascheuer1995", "tsptw-dumas": "dumas1995", "tsptw-gendreau": "gendreau1998",
	"sop": "reinelt1991", "atsp": "reinelt1991", "oas": "cesaret2012", "masclib": "nuijten2003", "airland": "beasley2000",
}

// bibTeX cites the papers and sets that the selected runs used. A comment gives each
// set's whole credit, since its values often come from elsewhere.
func (r *Report) bibTeX() string {
	var keys, sets []string
	for _, t := range r.data.Testbeds {
		if p := instance.Describe(t.Problem); p != nil {
			keys = append(keys, p.PaperKey)
		}
	}
	for in := range r.data.Instances {
		sets = append(sets, in.Set())
	}
	text := "% The papers and public sets that this report used.\n"
	for _, set := range distinct(sets) {
		keys = append(keys, setPapers[strings.TrimSuffix(set, "-makespan")])
		if credit := public.Credit(set); credit != "" {
			text += "% An instance of " + credit + ".\n"
		}
	}
	for _, key := range distinct(keys) {
		text += "\n" + bibEntry(key) + "\n"
	}
	return text
}

func bibEntry(key string) string {
	for entry := range strings.SplitSeq(strings.ReplaceAll(bibliography, "\r\n", "\n"), "\n\n") {
		if strings.Contains(entry, "{"+key+",\n") {
			return strings.TrimSpace(entry)
		}
	}
	return ""
}
