package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/analysis/published"
	"github.com/schedbench/schedbench/internal/report/chart"
	"github.com/schedbench/schedbench/internal/report/naming"
	"github.com/schedbench/schedbench/internal/table"
)

// mostPlots keeps a report usable for a sweep over many parameters. It holds for
// the leading figures and for the others, each.
const mostPlots = 100

type plot struct {
	name, title string
	chart       chart.Chart
	// kind starts the name, subject ends the title, and series is set if it shows one.
	kind, subject string
	series        *analysis.Series
	// inPanel marks a plot that the page and the workbook show as part of a figure.
	inPanel bool
}

// plotter collects plots.
type plotter struct {
	labels labels
	effort effort
	styles *naming.Styles
	claims []published.Ratio
	plots  []plot
}

var ratioAxis = chart.Axis{Label: "cost over the reference", Scale: chart.LogAboveOne}

const limitMark = "some runs did not finish"

// choosePlots leads with the figures that set like against like.
func (r *Report) choosePlots(curves []published.Curve, claims []published.Ratio) {
	var solvers []*analysis.Solver
	for _, c := range r.solvers {
		solvers = append(solvers, c.solvers[0])
	}
	r.styles = naming.NewStyles(solvers)
	p := &plotter{labels: r.labels, effort: r.effort, styles: r.styles, claims: claims}
	lead := *p
	for _, c := range curves {
		p.publishedCurve(c)
	}
	ofPapers := min(len(p.plots), mostPlots)
	r.paperPlots = ofPapers
	r.crossover(&lead)
	for pool := range r.pools {
		lead.proofProfile(pool)
		for _, percent := range r.targets {
			lead.qualityProfile(pool, percent)
		}
		lead.gapAgainstTime(pool)
	}
	figures := p.summaryAndSeries(r.data.Testbeds)
	lead.plots = append(lead.plots, figures...)
	for pool := range r.pools {
		lead.ranksAndPairs(pool)
	}
	r.plots = slices.Concat(p.plots[:ofPapers], lead.plots[:min(len(lead.plots), mostPlots)], p.plots[ofPapers:min(len(p.plots), mostPlots)])
	if all := len(p.plots) + len(lead.plots); all > len(r.plots) {
		r.verdicts = append(r.verdicts, table.Text(fmt.Sprintf("Only %d of %d plots are drawn; --filter chooses others.", len(r.plots), all)))
	}
}

// summaryAndSeries puts first the plots that sum up, so that the limit drops
// details. It returns the figures that join the plots of several series.
func (p *plotter) summaryAndSeries(testbeds []*analysis.Testbed) (figures []plot) {
	for _, t := range testbeds {
		if len(t.Series) == 1 {
			p.ratioAgainstSize(t, t.Series[0])
		}
	}
	for _, t := range testbeds {
		for _, pool := range t.Pools {
			p.ratioAgainstEps(pool)
			p.timeAgainstQuality(pool)
			p.ratioBoxes(pool)
			p.performanceProfile(pool)
			p.solvedOverTime(pool)
		}
	}
	for _, t := range testbeds {
		start := len(p.plots)
		for _, series := range t.Series {
			own := len(p.plots)
			p.againstJobs(t, series)
			p.againstEps(series)
			if len(t.Series) > 1 {
				p.ratioAgainstSize(t, series)
			}
			for ; own < len(p.plots); own++ {
				p.plots[own].series = series
			}
		}
		figures = append(figures, joinSeries(t, p.plots[start:])...)
	}
	return figures
}

func (p *plotter) style(s *analysis.Solver) chart.Style { return p.styles.Of(s) }

func (p *plotter) series(s *analysis.Solver, kind chart.Kind) chart.Series {
	return chart.Series{Name: s.Label(), Kind: kind, Style: p.style(s)}
}

// add keeps a plot that has anything to show. The subject names its instances.
func (p *plotter) add(name, subject string, c chart.XY) {
	if !slices.ContainsFunc(c.Series, func(s chart.Series) bool { return s.Kind != chart.Guide && len(s.Points) > 0 }) {
		return
	}
	if subject != "" {
		c.Title += ": " + subject
	}
	p.plots = append(p.plots, plot{name: name + " " + subject, title: c.Title, chart: c, kind: name, subject: subject})
}

// appendPoint leaves out a value that does not exist.
func appendPoint(points []chart.Point, point chart.Point) []chart.Point {
	if math.IsNaN(point.X) || math.IsNaN(point.Y) {
		return points
	}
	return append(points, point)
}

const curveNote = "Bars are 95% confidence intervals of the mean. Open markers are the paper's figures."

func (p *plotter) publishedCurve(c published.Curve) {
	xy := chart.XY{
		Title: c.Title, X: chart.Axis{Label: c.XLabel, Unit: chart.Count}, Y: chart.Axis{Label: c.YLabel},
		Note: curveNote,
	}
	if c.Log {
		xy.X.Scale, xy.Y.Scale = chart.Log, chart.Log
	}
	for i, line := range c.Lines {
		style := chart.Style{Index: p.styles.Claim(fmt.Sprint("figure ", i))} // no solver's colour
		ours := chart.Series{Name: line.Label, Style: style}
		style.Hollow = true
		paper := chart.Series{Name: line.Label + ", paper", Kind: chart.Scatter, Style: style}
		open := chart.Series{Name: line.Label + ", range where optima are missing", Kind: chart.Area, Style: style}
		for k, x := range line.X {
			if line.From != nil {
				open.Points = appendPoint(open.Points, chart.Point{X: x, Y: line.From[k], Low: line.From[k], High: line.To[k]})
			}
			point := chart.Point{X: x, Y: line.Ours[k].Value}
			if margin := line.Ours[k].Margin; margin < point.Y {
				point.Low, point.High = point.Y-margin, point.Y+margin
			}
			ours.Points = appendPoint(ours.Points, point)
			paper.Points = appendPoint(paper.Points, chart.Point{X: x, Y: line.Paper[k]})
		}
		if xy.Series = append(xy.Series, ours, paper); line.From != nil {
			xy.Series = append(xy.Series, open)
			xy.Note = curveNote + " A shaded range covers all instances, from the best schedules to the best lower bounds."
		}
	}
	p.add(c.Name, "", xy)
}
