package workbook

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/xuri/efp"

	"github.com/schedbench/schedbench/internal/message"
)

// source is the text of a formula, which many cells may share.
type source struct {
	text string
	// origin is the cell that the text was written for.
	origin        Place
	shared, array bool
	tokens        []efp.Token
}

// formula is what is known of one cell's formula.
type formula struct {
	*source
	begun, settled     bool
	computed, doubtful bool
	fault              error
}

// audit keeps the checking of formulas in proportion to the number of cells.
// What lies beyond its limits counts as a formula that is not computed here.
type audit struct {
	steps, depth int
	// faults remembers the areas whose formulas are settled.
	faults map[reference]error
}

const (
	freeSteps    = 20_000_000
	stepsPerCell = 100
	maxDepth     = 20_000
	// maxFormula is Excel's limit, in bytes of UTF-8.
	maxFormula = 3 * 8192
)

func newAudit() audit { return audit{steps: freeSteps, faults: map[reference]error{}} }

const recalculate = "open the workbook in a spreadsheet, recalculate it (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save it"

var errCircular = errors.New("the formula depends on a circular reference: a cell refers to itself, perhaps through a range or other cells")

// settle gives a cell with a formula its value, or returns why it has none.
//
// A saved value may be a script's placeholder, even after a spreadsheet has saved
// the file again. So a formula is computed here where all spreadsheets agree on the
// result. Any other keeps its saved value only if the file claims to be computed.
func (b *Book) settle(s *sheet, c *cell) error {
	f := c.formula
	switch {
	case f == nil:
		return nil
	case f.settled:
		return f.fault
	case f.begun:
		return errCircular
	}
	f.begun = true
	b.depth++
	result, fault := b.recompute(s, c)
	b.depth--
	if fault == nil {
		fault = b.reconcile(s, c, result)
	}
	f.settled = true
	f.fault = fault
	return fault
}

// reconcile holds a formula's saved value against the result computed here.
func (b *Book) reconcile(s *sheet, c *cell, result value) error {
	f := c.formula
	saved := c.kind != blank && !b.uncomputed && !s.uncomputed
	switch {
	case result.kind == unknown && saved:
		f.doubtful = c.kind == number && c.number == 0
	case result.kind == unknown:
		return fmt.Errorf("no spreadsheet has computed the formula %q in %s; %s", "="+message.Clip(f.text), s.address(f.origin), recalculate)
	case !saved:
		c.value = result
		f.computed = true
	case !agree(c.value, result):
		was, _ := b.format(c.value, c.meaning)
		is, _ := b.format(result, c.meaning)
		return fmt.Errorf("the formula in %s gives %q, but was saved with %q; %s", s.address(c.Place), message.Clip(is), message.Clip(was), recalculate)
	}
	return nil
}

func agree(saved, result value) bool {
	if saved.kind == text || result.kind == text {
		// A reference to an empty cell is saved as 0 or as nothing.
		bothEmpty := saved == value{kind: text} && result == numeric(0)
		return saved == result || bothEmpty
	}
	// A saved error or ISO date speaks for itself.
	return saved.kind == unknown || math.Abs(saved.number-result.number) <= 1e-9*max(1, math.Abs(result.number))
}

// byPlace lists the functions that take a reference for its place, not for its value.
var byPlace = []string{"ROW", "ROWS", "COLUMN", "COLUMNS", "OFFSET", "CELL"}

// readsCells reports whether a formula's i-th token is a reference whose values count.
func readsCells(tokens []efp.Token, i int) bool {
	if tokens[i].TSubType != efp.TokenSubTypeRange {
		return false
	}
	firstArgument := i > 0 && tokens[i-1].TSubType == efp.TokenSubTypeStart
	return !firstArgument || !slices.Contains(byPlace, strings.ToUpper(tokens[i-1].TValue))
}

// recompute settles what the formula refers to, and then computes it if it can.
func (b *Book) recompute(s *sheet, c *cell) (value, error) {
	f := c.formula
	e := evaluation{book: b, tokens: f.parse(), references: map[string]reference{}}
	if b.depth > maxDepth {
		return value{kind: unknown}, nil
	}
	var shift Place
	if f.shared {
		shift = Place{c.Row - f.origin.Row, c.Column - f.origin.Column}
	}
	for i, token := range e.tokens {
		if !readsCells(e.tokens, i) {
			continue
		}
		ref, ok := b.resolve(s, token.TValue, shift)
		tooCostly := !ref.isOneCell() && b.steps < 0
		if !ok || tooCostly {
			continue
		}
		if err := b.settleArea(ref); err != nil {
			return value{}, err
		}
		e.references[token.TValue] = ref
	}
	if f.array || b.asShown {
		return value{kind: unknown}, nil
	}
	return e.result(), nil
}

func (b *Book) settleArea(ref reference) error {
	fault, known := b.faults[ref]
	if known {
		return fault
	}
	for c := range b.within(ref.sheet, ref.Area) {
		fault = b.settle(ref.sheet, c)
		if fault != nil {
			break
		}
	}
	if !ref.isOneCell() {
		b.faults[ref] = fault
	}
	return fault
}

// parse returns no tokens for a formula that cannot be read.
func (src *source) parse() (tokens []efp.Token) {
	if src.tokens != nil || len(src.text) > maxFormula {
		return src.tokens
	}
	defer func() { _ = recover() }()
	parser := efp.ExcelParser()
	tokens = parser.Parse(src.text)
	if src.shared || src.array {
		src.tokens = tokens
	}
	return tokens
}
