package report

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/schedbench/schedbench/internal/report/chart"
	"github.com/schedbench/schedbench/internal/table"
)

// The CSV files have every row. The others stop where their programs get too slow to use.
const (
	pageRows  = 2_000
	sheetRows = 100_000
	// sheetCells bounds the tables that have columns for each solver.
	sheetCells = 500_000
)

// mostCanvases bounds the memory of the plots that are drawn at once.
const mostCanvases = 4

// Write writes the report's files into a folder, with the plots as PNG and in
// any further formats.
func (r *Report) Write(ctx context.Context, path string, formats []string) error {
	if err := os.MkdirAll(path, 0o777); err != nil {
		return err
	}
	out := &folder{path: path}
	var group errgroup.Group
	group.Go(func() error { return out.write("runs.csv", r.runsTable(math.MaxInt).WriteCSV) })
	group.Go(func() error { return r.writeTables(out) })
	group.Go(func() error { return out.writeBytes("references.bib", []byte(r.bibTeX())) })
	group.Go(func() error {
		pictures, err := r.writePlots(ctx, out, formats)
		if err != nil {
			return err
		}
		if err := out.write("index.html", func(w io.Writer) error { return r.writeHTML(w, pictures) }); err != nil {
			return err
		}
		return out.write("report.xlsx", func(w io.Writer) error { return r.writeXLSX(w, pictures) })
	})
	if err := group.Wait(); err != nil {
		return err
	}
	return out.removeStale()
}

const latexPreamble = `% Every table of the report. Each file that it inputs also fits a paper of your own.
\documentclass{article}
\usepackage[a4paper,margin=15mm,includefoot]{geometry}
\usepackage{booktabs,graphicx}
\newcommand{\fittable}[1]{\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{#1}}
\begin{document}
`

func (r *Report) writeTables(out *folder) error {
	document := latexPreamble
	for _, t := range slices.Concat([]table.Table{r.summary(), r.instances, r.bestKnown}, r.main, r.details, r.provenance) {
		if err := out.write(t.Name+".csv", t.WriteCSV); err != nil {
			return err
		}
	}
	for i, t := range slices.Concat(r.main, r.details) {
		if t.Name == findingsName {
			continue // a crash's stderr fits no page
		}
		// A table is read without the summary, so it carries the warnings itself.
		for _, warning := range r.Warnings {
			t.Notes = append(slices.Clip(t.Notes), "Warning: "+warning+".")
		}
		if err := out.write(t.Name+".tex", shorten(t, pageRows).WriteLaTeX); err != nil {
			return err
		}
		if document += "\\input{" + t.Name + ".tex}\n"; i%10 == 9 {
			document += "\\clearpage\n" // LaTeX can hold back only so many floats
		}
	}
	return out.writeBytes("report.tex", []byte(document+"\\end{document}\n"))
}

// writePlots returns the pictures that the page and the workbook show.
func (r *Report) writePlots(ctx context.Context, out *folder, formats []string) ([]table.Picture, error) {
	pictures := make([]table.Picture, len(r.plots))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(min(runtime.GOMAXPROCS(0), mostCanvases))
	for i, p := range r.plots {
		for _, format := range distinct(append([]string{"png"}, formats...)) {
			group.Go(func() error {
				if err := ctx.Err(); err != nil {
					return err
				}
				image, err := chart.Render(p.chart, format)
				if err != nil {
					return fmt.Errorf("plot %s: %w", p.name, err)
				}
				if format == "png" && !p.inPanel {
					pictures[i] = table.Picture{Title: p.title, PNG: image}
				}
				return out.writeBytes(p.name+"."+format, image)
			})
		}
	}
	err := group.Wait()
	return slices.DeleteFunc(pictures, func(p table.Picture) bool { return p.PNG == nil }), err
}

func (r *Report) writeXLSX(w io.Writer, pictures []table.Picture) error {
	sheets := []table.Sheet{r.summary().Sheet()}
	for _, t := range slices.Concat(r.main, []table.Table{r.instances}, r.details) {
		rows := sheetRows
		if t.MoreCount > 0 {
			rows = min(rows, max(sheetCells/len(t.Header), pageRows))
		}
		if len(t.Rows) > 0 {
			sheets = append(sheets, shorten(t, rows).Sheet())
		}
	}
	if len(pictures) > 0 {
		sheets = append(sheets, table.Sheet{Name: "plots", Pictures: pictures})
	}
	sheets = append(sheets, r.runsTable(sheetRows).Sheet())
	for _, t := range r.provenance {
		sheets = append(sheets, shorten(t, sheetRows).Sheet())
	}
	return table.WriteXLSX(w, sheets...)
}
