package report

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/report/chart"
)

// mostSteps is more steps than a plot has pixels for. More would only take memory.
const mostSteps = 2000

func (p *plotter) subject(g *analysis.Group) string { return p.labels.text(g.Testbed, g.Params) }

func (p *plotter) ratioAgainstEps(pool *analysis.Group) {
	xy := chart.XY{
		Title: "Observed ratio against ε", X: epsAxis, Y: ratioAxis, TimedOut: limitMark,
		Note: "Each point covers the runs that finished at that ε, of all groups. " + ratioNote,
	}
	var guides []chart.Series
	for _, scheme := range analysis.Schemes(pool.Solvers) {
		worst, mean := p.schemeSeries(scheme), p.schemeSeries(scheme)
		worst.Name, mean.Name, mean.Style.Variant = worst.Name+", max", mean.Name+", mean", worst.Style.Variant+1
		guide := chart.Series{Name: "guarantee", Kind: chart.Guide, Style: chart.Style{Variant: len(guides)}}
		for _, s := range scheme {
			sum := pool.Summary(s)
			worst.Points = appendPoint(worst.Points, chart.Point{X: s.Eps, Y: sum.Own.Max, TimedOut: sum.Counts.Unfinished() > 0})
			mean.Points = appendPoint(mean.Points, chart.Point{X: s.Eps, Y: sum.Own.Mean.Value})
			guide.Points = appendPoint(guide.Points, chart.Point{X: s.Eps, Y: sum.Guarantee})
		}
		xy.Series = append(xy.Series, worst, mean)
		if len(guide.Points) > 0 && !slices.ContainsFunc(guides, func(g chart.Series) bool { return slices.Equal(g.Points, guide.Points) }) {
			if len(guides) > 0 {
				guide.Name += " of " + scheme[0].Method()
			}
			guides = append(guides, guide)
		}
	}
	xy.Series = append(xy.Series, guides...)
	p.add("ratio-eps", p.subject(pool), xy)
}

func (p *plotter) timeAgainstQuality(pool *analysis.Group) {
	xy := chart.XY{
		Title: p.effort.title + " against quality", X: ratioAxis, Y: p.effort.medianAxis(), TimedOut: limitMark,
		Note: "A point is a solver on one group: its mean ratio on the instances that all solvers share, and its median " + p.effort.name + ". Lower left is better.",
	}
	for _, s := range pool.Solvers {
		points := p.series(s, chart.Scatter)
		for _, g := range pool.Testbed.Groups {
			if slices.Equal(g.Solvers, pool.Solvers) {
				sum := g.Summary(s)
				points.Points = appendPoint(points.Points, chart.Point{X: sum.Common.Mean.Value, Y: sum.Times.Median, TimedOut: sum.Times.Unfinished > 0})
			}
		}
		xy.Series = append(xy.Series, points)
	}
	p.add("time-quality", p.subject(pool), xy)
}

func (p *plotter) ratioBoxes(pool *analysis.Group) {
	boxes := chart.Boxes{Title: "Ratios: " + p.subject(pool), Value: ratioAxis, Note: "Each solver's schedules, also those cut off, of all groups. " + ratioNote}
	drawn := false
	for _, sum := range pool.Summaries {
		box := chart.Box{Name: sum.Solver.Label(), Style: p.style(sum.Solver)}
		for _, in := range pool.Instances {
			if ratio := in.Ratio(sum.Solver); !math.IsNaN(ratio) {
				box.Values, drawn = append(box.Values, ratio), true
			}
		}
		box.Remark = fmt.Sprintf("%d of %d", len(box.Values), len(pool.Instances))
		if count := sum.Counts.Unfinished(); count > 0 {
			box.Remark += fmt.Sprintf(", %d unfinished", count)
		}
		boxes.Boxes = append(boxes.Boxes, box)
	}
	if drawn {
		p.plots = append(p.plots, plot{name: "ratio-boxes " + p.subject(pool), title: boxes.Title, kind: "ratio-boxes", chart: boxes})
	}
}

// sharedTimes returns, for each solver that has a time on any instance, its times
// on the instances where all of those have one. NaN stands for none.
func sharedTimes(pool *analysis.Group, time func(*analysis.Instance, *analysis.Outcome) float64) (map[*analysis.Solver][]float64, []*analysis.Instance) {
	timeOf := func(in *analysis.Instance, s *analysis.Solver) float64 {
		if o := in.Outcome(s); o != nil {
			return time(in, o)
		}
		return math.NaN()
	}
	solvers, shared := pool.Shared(timeOf)
	times := map[*analysis.Solver][]float64{}
	for _, s := range solvers {
		own := make([]float64, len(shared))
		for i, in := range shared {
			own[i] = timeOf(in, s)
		}
		times[s] = own
	}
	return times, shared
}

// solvingTimes are infinite where the solver did not solve the instance.
func solvingTimes(pool *analysis.Group) (times map[*analysis.Solver][]float64, instances int) {
	times, shared := sharedTimes(pool, func(_ *analysis.Instance, o *analysis.Outcome) float64 { return o.TimeToSolve() })
	return times, len(shared)
}

const solvedNote = "Solved: the run ended by itself with a schedule, of whatever cost, or a proof that there is none. A curve stays below the top by the runs that did not."

func (p *plotter) performanceProfile(pool *analysis.Group) {
	if len(pool.Solvers) > 1 {
		times, instances := solvingTimes(pool)
		p.add("profile", p.subject(pool), p.profile("Performance profile", "solved", pool.Solvers, times, instances, solvedNote))
	}
}

// profile follows Dolan and Moré. Done says what a finite time means.
func (p *plotter) profile(title, done string, solvers []*analysis.Solver, times map[*analysis.Solver][]float64, instances int, note string) chart.XY {
	columns := slices.Collect(maps.Values(times))
	for i := range instances {
		fastest := math.MaxFloat64
		for _, own := range columns {
			fastest = min(fastest, own[i])
		}
		for _, own := range columns {
			own[i] /= fastest
		}
	}
	return chart.XY{
		Title: title, Note: note, Series: p.steps(solvers, times, 100/float64(instances)),
		X: chart.Axis{Label: p.effort.relative, Scale: chart.Log, Include: []float64{1}},
		Y: chart.Axis{Label: "share of " + message.Count(instances, "instance") + " " + done, Unit: chart.Percent, Include: []float64{0, 100}},
	}
}

func (p *plotter) solvedOverTime(pool *analysis.Group) {
	times, instances := solvingTimes(pool)
	p.add("solved", p.subject(pool), chart.XY{
		Title: "Instances solved over " + p.effort.name, Note: solvedNote, Series: p.steps(pool.Solvers, times, 1),
		X: p.effort.axis(p.effort.name + " for one instance"),
		Y: chart.Axis{Label: fmt.Sprintf("instances solved, of %d", instances), Unit: chart.Count, Include: []float64{0, float64(instances)}},
	})
}

// steps draws each solver's count of finite values up to x, times scale.
func (p *plotter) steps(solvers []*analysis.Solver, values map[*analysis.Solver][]float64, scale float64) []chart.Series {
	var all []chart.Series
	for _, s := range solvers {
		line := p.series(s, chart.Steps)
		finite := slices.DeleteFunc(values[s], func(x float64) bool { return math.IsInf(x, 1) })
		slices.Sort(finite)
		for i, x := range finite {
			if i == 0 {
				line.Points = append(line.Points, chart.Point{X: x})
			}
			if i%(len(finite)/mostSteps+1) == 0 || i == len(finite)-1 {
				line.Points = append(line.Points, chart.Point{X: x, Y: float64(i+1) * scale})
			}
		}
		all = append(all, line)
	}
	return all
}
