package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/report/chart"
)

// mostPanels is what fits a page.
const mostPanels = 8

// panelKey is the parameter, size aside, in which a testbed's series differ most.
func panelKey(t *analysis.Testbed) string {
	best, most := "", 1
	for _, key := range t.Keys {
		values := map[string]bool{}
		for _, series := range t.Series {
			values[series.Params[key]] = true
		}
		if len(values) > most {
			best, most = key, len(values)
		}
	}
	return best
}

// joinSeries returns a figure for each kind of plot and each set of series that
// differ in one parameter, and marks the plots that these stand in for.
func joinSeries(t *analysis.Testbed, plots []plot) []plot {
	var order []string
	families, key := map[string][]*plot{}, panelKey(t)
	for i := range plots {
		rest := maps.Clone(map[string]string(plots[i].series.Params))
		delete(rest, key)
		family := fmt.Sprintf("%s %q", plots[i].kind, rest)
		if families[family] = append(families[family], &plots[i]); len(families[family]) == 1 {
			order = append(order, family)
		}
	}
	var figures []plot
	for _, family := range order {
		for part := range slices.Chunk(families[family], mostPanels) {
			if len(part) > 1 {
				figures = append(figures, join(part))
			}
		}
	}
	return figures
}

// join titles the figure by what the plots' subjects share, and each panel by the rest of its own.
func join(plots []*plot) plot {
	isOwn := func(word string) bool {
		return slices.ContainsFunc(plots, func(p *plot) bool { return !slices.Contains(strings.Fields(p.subject), word) })
	}
	first := plots[0]
	panels := make([]chart.XY, len(plots))
	for i, p := range plots {
		p.inPanel, panels[i] = true, p.chart.(chart.XY)
		panels[i].Title = strings.Join(slices.DeleteFunc(strings.Fields(p.subject), func(word string) bool { return !isOwn(word) }), " ")
		panels[0].Y.Scale = max(panels[0].Y.Scale, panels[i].Y.Scale)
	}
	for i := range panels {
		panels[i].Y.Scale = panels[0].Y.Scale
	}
	subject := strings.Join(slices.DeleteFunc(strings.Fields(first.subject), isOwn), " ")
	title := strings.TrimSuffix(first.title, first.subject) + subject
	return plot{name: "panels " + first.kind + " " + subject, title: title, kind: first.kind, chart: chart.Panels{Title: title, Note: panels[0].Note, Charts: chart.SharingAxes(panels)}}
}
