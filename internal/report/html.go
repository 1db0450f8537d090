package report

import (
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"
	"strings"

	"github.com/schedbench/schedbench/internal/table"
)

var (
	//go:embed page/index.html.tmpl
	pageSource string
	//go:embed page/explorer.js
	explorerScript string
	//go:embed page/instance.js
	instanceScript string
)

var page = template.Must(template.New("index").Funcs(template.FuncMap{
	"table": func(t table.Table) (template.HTML, error) {
		var out strings.Builder
		err := shorten(t, pageRows).WriteHTML(&out)
		return template.HTML(out.String()), err
	},
	"brief": table.Table.WithoutRepeats,
	"tone": func(c table.Cell) string {
		return map[table.Tone]string{table.Good: "good", table.Warn: "warn", table.Bad: "bad"}[c.Tone]
	},
	"untitled": func(t table.Table) table.Table {
		t.Title = ""
		return t
	},
	"source": func(p table.Picture) template.URL {
		return template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(p.PNG))
	},
}).Parse(pageSource))

// writeHTML writes one page that needs no other file.
func (r *Report) writeHTML(w io.Writer, pictures []table.Picture) error {
	mainPlots, otherPlots := r.splitPictures(pictures)
	return page.Execute(w, struct {
		Title                     string
		Warnings                  []string
		Findings                  []table.Cell
		Setup                     table.Table
		Main, Details, Provenance []table.Table
		MainPlots, OtherPlots     []table.Picture
		Explorer                  *explorer
		Script                    template.JS
	}{
		Title: r.title, Warnings: r.Warnings, Findings: r.verdicts, Setup: r.setup(),
		Main: r.main, Details: r.details, Provenance: r.provenance, MainPlots: mainPlots, OtherPlots: otherPlots,
		Explorer: r.explorer(), Script: template.JS(instanceScript + explorerScript),
	})
}
