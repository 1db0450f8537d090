package table

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"unicode"
)

// latexRows is how many rows fit a page beside a caption and notes.
const latexRows = 40

// WriteLaTeX writes table floats for \input, which need only the booktabs
// package. A long table is cut into pages. A document can define \fittable to
// scale a wide tabular.
func (t Table) WriteLaTeX(w io.Writer) error {
	out := bufio.NewWriter(w)
	t.Header = t.fullHeader()
	fmt.Fprintln(out, "% Needs \\usepackage{booktabs}.\n\\providecommand{\\fittable}[1]{#1}")
	for start := 0; start == 0 || start < len(t.Rows); start += latexRows {
		end, caption := min(start+latexRows, len(t.Rows)), latex(t.Title)
		if start > 0 {
			fmt.Fprintln(out, `\clearpage\addtocounter{table}{-1}`)
			caption += " (continued)"
		}
		fmt.Fprintf(out, "\\begin{table}[htbp]\n\\centering\\small\n\\caption{%s}\n\\smallskip\n", caption)
		if len(t.Header) > 0 {
			t.writeTabular(out, t.Rows[start:end])
		}
		if end == len(t.Rows) && len(t.Notes) > 0 {
			fmt.Fprintf(out, "\\par\\smallskip\\parbox{\\linewidth}{\\footnotesize %s}\n", latex(strings.Join(t.Notes, " ")))
		}
		fmt.Fprintln(out, `\end{table}`)
	}
	return out.Flush()
}

func (t Table) writeTabular(out *bufio.Writer, rows [][]Cell) {
	const leastFold = 9
	columns, fields := "", make([]string, len(t.Header))
	widths := t.widths()
	for i, numeric := range t.numeric() {
		align := "l"
		if numeric {
			align = "r"
		}
		columns += align
		lines := wrap(t.Header[i], max(widths[i], leastFold))
		for l := range lines {
			lines[l] = latex(lines[l])
		}
		if fields[i] = strings.Join(lines, `\\`); len(lines) > 1 {
			fields[i] = fmt.Sprintf(`\begin{tabular}[b]{@{}%s@{}}%s\end{tabular}`, align, fields[i])
		}
	}
	fmt.Fprintf(out, "\\fittable{\\begin{tabular}{%s}\n\\toprule\n%s \\\\\n\\midrule\n", columns, strings.Join(fields, " & "))
	for _, row := range rows {
		for i := range fields {
			fields[i] = latexCell(at(row, i))
		}
		fmt.Fprintf(out, "%s \\\\\n", strings.Join(fields, " & "))
	}
	fmt.Fprintln(out, "\\bottomrule\n\\end{tabular}}")
}

func latexCell(c Cell) string {
	text := c.String()
	if c.Format == FormatText {
		text = latex(text)
	} else {
		text = strings.ReplaceAll(text, "-", "$-$")
	}
	if c.Tone == Bad {
		return `\textbf{` + text + `}`
	}
	return text
}

var latexSymbols = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
	'^': `\^{}`, '~': `\~{}`, '<': `$<$`, '>': `$>$`, '|': `$|$`, '"': `\texttt{"}`,
	// After the \\ or the rule that ends a row, these would start its argument.
	'[': `{[}`, ']': `{]}`, '*': `{*}`, '(': `{(}`,
	// These would form ligatures.
	'-': `-{}`, '`': "{}`",
	'ε': `$\varepsilon$`, 'α': `$\alpha$`, 'µ': `$\mu$`, 'τ': `$\tau$`, 'Σ': `$\Sigma$`, 'δ': `$\delta$`,
	'≤': `$\le$`, '≥': `$\ge$`, '≠': `$\ne$`, '×': `$\times$`, '±': `$\pm$`, '−': `$-$`, '·': `$\cdot$`,
	'∞': `$\infty$`, '→': `$\to$`, '²': `$^2$`, '³': `$^3$`, '–': `--`, '—': `---`, '…': `\dots{}`, '’': `'`,
}

// latex escapes text. A character that plain pdflatex cannot set appears as its code point.
func latex(s string) string {
	const noGlyph = "ÐðÞþ÷ĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ"
	var out strings.Builder
	for _, r := range oneLine(s) {
		switch symbol, ok := latexSymbols[r]; {
		case ok:
			out.WriteString(symbol)
		case r <= unicode.MaxASCII, 'À' <= r && r <= 'ž' && !strings.ContainsRune(noGlyph, r):
			out.WriteRune(r)
		default:
			fmt.Fprintf(&out, "{[}%U{]}", r)
		}
	}
	return out.String()
}
