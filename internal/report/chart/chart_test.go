package chart

import (
	"bytes"
	"encoding/xml"
	"flag"
	"image/png"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"pgregory.net/rapid"
)

// With -rapid.seed=0 each run draws other cases.
func init() { _ = flag.Set("rapid.seed", "1") }

var galleryDir = flag.String("gallery", "", "keep the pictures in this folder, to look at")

func render(t testing.TB, name string, c Chart, format string) []byte {
	t.Helper()
	file, err := Render(c, format)
	if err == nil && *galleryDir != "" {
		err = os.WriteFile(filepath.Join(*galleryDir, name+"."+format), file, 0o666)
	}
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return file
}

func svgTexts(t *testing.T, c Chart) []string {
	t.Helper()
	var svg struct {
		Level   []string `xml:"g>text"`
		Upright []string `xml:"g>g>text"`
	}
	if err := xml.Unmarshal(render(t, "last", c, "svg"), &svg); err != nil {
		t.Fatal(err)
	}
	return append(svg.Level, svg.Upright...)
}

func TestEveryChartInEveryFormat(t *testing.T) {
	for name, c := range gallery() {
		if _, err := png.DecodeConfig(bytes.NewReader(render(t, name, c, "png"))); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		for _, format := range []string{"svg", "pdf"} {
			file := render(t, name, c, format)
			if !bytes.Equal(file, render(t, name, c, format)) {
				t.Errorf("%s.%s differs from one time to the next", name, format)
			}
			if format == "svg" && (bytes.Contains(file, []byte("NaN")) || bytes.Contains(file, []byte("Inf"))) {
				t.Errorf("%s has a coordinate that is not finite", name)
			}
		}
	}
	if _, err := Render(XY{}, "gif"); err == nil {
		t.Error("an unknown format was accepted")
	}
}

func TestChartsSayWhatTheyShow(t *testing.T) {
	for name, want := range map[string][]string{
		"times":    append(oddNames[:5:5], "time-out", "solver 8 (no results)", "1 ms"),
		"boxes":    append(oddNames[:5:5], "3 time-outs", "no results", "1.0002"),
		"empty":    {"no results"},
		"gantt-0":  {"no schedule"},
		"history":  {"step", "+27%", "v1.1.0  "},
		"gantt-3":  {"J2 (=1+1)", "setup", "on time", "late", "due date", "later due date", "delivery"},
		"gantt-40": {"<b>", "every other batch"},
	} {
		texts := svgTexts(t, gallery()[name])
		for _, s := range want {
			if !slices.Contains(texts, s) {
				t.Errorf("%s lacks %q: it has %q", name, s, texts)
			}
		}
	}
}

func TestPDFKeepsUnicode(t *testing.T) {
	if _, err := exec.LookPath("pdftotext"); err != nil {
		t.Skip("needs pdftotext")
	}
	cmd := exec.Command("pdftotext", "-", "-")
	cmd.Stdin = bytes.NewReader(render(t, "times", gallery()["times"], "pdf"))
	text, err := cmd.Output()
	for _, name := range oddNames[:5] {
		if err != nil || !bytes.Contains(text, []byte(name)) {
			t.Errorf("no %q in %q (%v)", name, text, err)
		}
	}
}

func fitted(a Axis, values ...float64) *ruler {
	a.Include = values
	r := newRuler(a)
	r.fit()
	return r
}

func labels(ticks []plot.Tick) []string {
	var shown []string
	for _, t := range ticks {
		if !t.IsMinor() {
			shown = append(shown, t.Label)
		}
	}
	return shown
}

func TestTicks(t *testing.T) {
	for want, r := range map[string]*ruler{
		"1.00000|1.00002|1.00004|1.00006|1.00008|1.00010": fitted(Axis{}, 1, 1.0001),
		"1|1.001|1.01|1.1|2":                              fitted(Axis{Scale: LogAboveOne}, 1, 1.001, 2),
		"0|10 µs|100 µs|1 ms|10 ms|100 ms|1 s":            fitted(Axis{Scale: Log, Unit: Seconds}, 0, 1e-5, 1),
		"20|50|100|200|500|1,000":                         fitted(Axis{Scale: Log, Unit: Count}, 16, 1000),
		"1|2|3":                                           fitted(Axis{Unit: Count}, 1, 3),
		"0%|20%|40%|60%|80%|100%":                         fitted(Axis{Unit: Percent}, 0, 100),
	} {
		if got := strings.Join(labels(r.ticks(mostTicks)), "|"); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestAnyRangeHoldsItsValuesAndHasDistinctTicks(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		value := rapid.Custom(func(t *rapid.T) float64 {
			return float64(rapid.IntRange(0, 1).Draw(t, "base")) + float64(rapid.IntRange(0, 99).Draw(t, "digits"))*math.Pow10(rapid.IntRange(-12, 17).Draw(t, "exponent"))
		})
		values := rapid.SliceOfN(value, 1, 3).Draw(t, "values")
		r := fitted(Axis{Scale: Scale(rapid.IntRange(0, 2).Draw(t, "scale"))}, values...)
		for _, v := range values {
			if share := r.share(v); !(0 < share && share < 1) {
				t.Fatalf("%v lies at %v", v, share)
			}
		}
		if shown := labels(r.ticks(mostTicks)); len(shown) < 2 || len(slices.Compact(slices.Clone(shown))) < len(shown) {
			t.Fatalf("ticks %q", shown)
		}
	})
}

func TestQuartilesMatchR(t *testing.T) {
	sample := []float64{1, 2, 4, 8, 16, 32}
	if got := [3]float64{quantile(sample, 0.25), quantile(sample, 0.5), quantile(sample, 0.75)}; got != [3]float64{2.5, 6, 14} {
		t.Error(got)
	}
}

func TestCrowdsGiveSmallFiles(t *testing.T) {
	for name, c := range crowds(100_000) {
		if size := len(render(t, name, c, "svg")); size > 4<<20 {
			t.Errorf("%s takes %d bytes", name, size)
		}
	}
}

func BenchmarkMillionPoints(b *testing.B) {
	for name, c := range crowds(1_000_000) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				render(b, name, c, "png")
			}
		})
	}
}
