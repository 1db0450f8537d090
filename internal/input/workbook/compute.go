package workbook

import (
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/efp"
)

// evaluation computes a formula by recursive descent.
type evaluation struct {
	book   *Book
	tokens []efp.Token
	// references holds those whose cells are settled.
	references map[string]reference
	// failed marks syntax that is not understood.
	failed bool
}

// operators lists the infix operators, the weakest first.
var operators = [][]string{{"=", "<>", "<", "<=", ">", ">="}, {"&"}, {"+", "-"}, {"*", "/"}, {"^"}}

func (e *evaluation) result() value {
	// The parser passes on the signs that a formula begins with.
	e.take(efp.TokenTypeOperatorInfix, "=")
	e.take(efp.TokenTypeOperatorInfix, "+")
	v := e.infix(0)
	switch {
	case e.failed || len(e.tokens) > 0:
		return value{kind: unknown}
	case v.kind == blank:
		return numeric(0)
	}
	return v
}

// take consumes the next token if it has that type, and one of the texts if any are given.
func (e *evaluation) take(tokenType string, texts ...string) (efp.Token, bool) {
	if len(e.tokens) == 0 || e.tokens[0].TType != tokenType {
		return efp.Token{}, false
	}
	if texts != nil && !slices.Contains(texts, e.tokens[0].TValue) {
		return efp.Token{}, false
	}
	token := e.tokens[0]
	e.tokens = e.tokens[1:]
	return token, true
}

// bracket consumes the start or the stop of a call or a subexpression.
func (e *evaluation) bracket(tokenType, subType string) (efp.Token, bool) {
	if len(e.tokens) == 0 || e.tokens[0].TSubType != subType {
		return efp.Token{}, false
	}
	return e.take(tokenType)
}

func (e *evaluation) close(tokenType string) {
	if _, ok := e.bracket(tokenType, efp.TokenSubTypeStop); !ok {
		e.failed = true
	}
}

func (e *evaluation) infix(level int) value {
	if level == len(operators) {
		v := e.operand()
		if _, ok := e.take(efp.TokenTypeOperatorPostfix, "%"); ok {
			return numeric(v.asNumber() / 100)
		}
		return v
	}
	v := e.infix(level + 1)
	for {
		operator, ok := e.take(efp.TokenTypeOperatorInfix, operators[level]...)
		if !ok {
			return v
		}
		v = apply(operator.TValue, v, e.infix(level+1))
	}
}

func (e *evaluation) operand() value {
	if _, ok := e.take(efp.TokenTypeOperatorPrefix, "-"); ok {
		return numeric(-e.operand().asNumber())
	}
	if _, ok := e.bracket(efp.TokenTypeSubexpression, efp.TokenSubTypeStart); ok {
		defer e.close(efp.TokenTypeSubexpression)
		return e.infix(0)
	}
	if function, ok := e.bracket(efp.TokenTypeFunction, efp.TokenSubTypeStart); ok {
		defer e.close(efp.TokenTypeFunction)
		return e.call(strings.ToUpper(function.TValue))
	}
	token, ok := e.take(efp.TokenTypeOperand)
	if !ok {
		e.failed = true
		return value{kind: unknown}
	}
	return e.valueOf(token)
}

// valueOf reads a constant, or a reference to one cell.
func (e *evaluation) valueOf(token efp.Token) value {
	switch token.TSubType {
	case efp.TokenSubTypeText:
		return value{kind: text, text: token.TValue}
	case efp.TokenSubTypeLogical:
		return truth(token.TValue == "TRUE")
	case efp.TokenSubTypeNumber:
		if x, err := strconv.ParseFloat(token.TValue, 64); err == nil {
			return numeric(x)
		}
	case efp.TokenSubTypeRange:
		ref, settled := e.references[token.TValue]
		if settled && ref.isOneCell() {
			return ref.sheet.valueAt(ref.First)
		}
	}
	return value{kind: unknown}
}

// arguments reads those of a call. If spread, a range gives one for each of its cells.
func (e *evaluation) arguments(spread bool) (args []value) {
	for {
		ref, isReference := e.wholeReference()
		if isReference && spread {
			e.tokens = e.tokens[1:]
			args = append(args, e.numbersIn(ref)...)
		} else {
			args = append(args, e.infix(0))
		}
		if _, more := e.take(efp.TokenTypeArgument); !more {
			return args
		}
	}
}

// wholeReference reports whether the next argument is just a reference.
func (e *evaluation) wholeReference() (reference, bool) {
	if len(e.tokens) < 2 || e.tokens[0].TSubType != efp.TokenSubTypeRange {
		return reference{}, false
	}
	after := e.tokens[1]
	if after.TType != efp.TokenTypeArgument && after.TSubType != efp.TokenSubTypeStop {
		return reference{}, false
	}
	ref, ok := e.references[e.tokens[0].TValue]
	return ref, ok
}

// numbersIn passes over text, as SUM does.
func (e *evaluation) numbersIn(ref reference) (numbers []value) {
	for c := range e.book.within(ref.sheet, ref.Area) {
		if c.kind != text {
			numbers = append(numbers, c.value)
		}
	}
	return numbers
}
