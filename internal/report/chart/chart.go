// Package chart draws charts from plain series. It knows nothing of problems
// or solvers, and takes every name as plain text.
package chart

import (
	"bytes"
	"fmt"
	"image/color"
	"io"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Chart is an XY, a Boxes, a Bars or a Gantt, or Panels of those.
type Chart interface {
	layout() page
}

// page is what surrounds the body of any chart.
type page struct {
	title, note string
	legend      []entry
	// width is that of the page, and height that of the body.
	width, height vg.Length
	body          func(draw.Canvas)
}

const (
	pageWidth  = 6.5 * vg.Inch // the text width of a paper
	bodyHeight = 3.4 * vg.Inch
	margin     = 8 // points
)

// DotsPerInch is the resolution of a PNG. Tests that draw hundreds lower it.
var DotsPerInch = 200

// Formats lists the formats of Render. Each is its own file extension.
func Formats() []string { return []string{"png", "svg", "pdf"} }

// Render draws a chart as a file of the given format.
func Render(chart Chart, format string) ([]byte, error) {
	p := chart.layout()
	title := wrap(titleFont, p.title, p.width-2*margin, 3)
	note := wrap(noteFont, p.note, p.width-2*margin, 6)
	key := newLegend(p.legend)
	above, below := margin+blockHeight(titleFont, title), margin+blockHeight(noteFont, note)
	height := above + max(p.height, key.height) + below

	out, err := newCanvas(format, p.width, height)
	if err != nil {
		return nil, err
	}
	c := draw.NewCanvas(out, p.width, height)
	if format != "png" { // which starts out white
		fillRect(c, color.White, 0, 0, p.width, height)
	}
	c.FillText(aligned(titleFont, draw.XLeft, draw.YTop), vg.Point{X: margin, Y: height - margin}, title)
	c.FillText(aligned(noteFont, draw.XLeft, draw.YBottom), vg.Point{X: margin, Y: margin}, note)
	p.body(draw.Crop(c, margin, -margin-key.width, below, -above))
	key.draw(c, vg.Point{X: p.width - margin - key.width, Y: height - above})

	var file bytes.Buffer
	_, err = out.WriteTo(&file)
	return file.Bytes(), err
}

type fileCanvas interface {
	vg.Canvas
	io.WriterTo
}

func newCanvas(format string, width, height vg.Length) (fileCanvas, error) {
	switch format {
	case "png":
		return vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(DotsPerInch))}, nil
	case "svg":
		return vgsvg.New(width, height), nil
	case "pdf":
		return newPDF(width, height), nil
	}
	return nil, fmt.Errorf("unknown plot format %q: use %s", format, strings.Join(Formats(), ", "))
}

func rectangle(x0, y0, x1, y1 vg.Length) []vg.Point {
	return []vg.Point{{X: x0, Y: y0}, {X: x1, Y: y0}, {X: x1, Y: y1}, {X: x0, Y: y1}, {X: x0, Y: y0}}
}

func fillRect(c draw.Canvas, fill color.Color, x0, y0, x1, y1 vg.Length) {
	c.FillPolygon(fill, rectangle(x0, y0, x1, y1))
}
