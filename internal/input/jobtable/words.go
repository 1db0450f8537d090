package jobtable

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/schedbench/schedbench/internal/decimal"
)

var (
	brackets  = regexp.MustCompile(`[(\[{][^)\]}]*[)\]}]?`)
	camelCase = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
)

// wordsOf splits text at anything but letters and digits, and in camel case.
func wordsOf(text string) []string {
	text = strings.ToLower(camelCase.ReplaceAllString(norm.NFKC.String(text), "$1 $2"))
	return strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// fold drops from a header what a user would not think of as a difference.
func fold(text string) string {
	if words := wordsOf(text); len(words) > 0 {
		return strings.Join(words, "")
	}
	return text
}

// plain joins words as the lists of headers have them.
func plain(words []string) string { return withoutAccents(strings.Join(words, "")) }

func withoutAccents(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFD.String(text))
}

// splitHeader returns the words outside and inside brackets. The braces of
// LaTeX's p_{j} count as brackets.
func splitHeader(text string) (name, inBrackets []string) {
	text = norm.NFKC.String(text)
	name = wordsOf(brackets.ReplaceAllString(text, " "))
	inBrackets = wordsOf(strings.Join(brackets.FindAllString(text, -1), " "))
	return name, inBrackets
}

// oneOf returns a test for the words of a list.
func oneOf(words string) func(string) bool {
	list := strings.Fields(words)
	return func(word string) bool { return slices.Contains(list, word) }
}

// wordSet is like oneOf, but allows a plural.
func wordSet(words string) func(string) bool {
	has := oneOf(words)
	return func(word string) bool { return has(word) || has(strings.TrimSuffix(word, "s")) }
}

func startsWithDigit(text string) bool { return text != "" && '0' <= text[0] && text[0] <= '9' }

func isLetterOrDigit(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

func isDash(text string) bool { return text == "-" || text == "–" || text == "—" }

var saysNone = oneOf("none n/a na n.a. nil null no keine kein keiner ninguno ninguna nenhum nenhuma aucun aucune")

// isBlank reports whether a cell is empty, or says that there is nothing.
func isBlank(text string) bool {
	return text == "" || isDash(text) || !startsWithDigit(text) && saysNone(strings.ToLower(text))
}

func hasDigit(text string) bool { return strings.ContainsFunc(text, unicode.IsDigit) }

// isNothing reports whether a cell is blank or 0.
func isNothing(text string) bool {
	if isBlank(text) {
		return true
	}
	n, isNumber := decimal.Parse(strings.Replace(text, ",", ".", 1))
	return isNumber && n == decimal.Number{}
}

func isFilled(text string) bool { return text != "" }

// filled returns a row's cells that are not empty.
func filled(row []string) []string {
	return slices.DeleteFunc(slices.Clone(row), func(text string) bool { return text == "" })
}

// overflows reports whether the row has content after so many cells.
func overflows(row []string, width int) bool {
	return len(row) > width && slices.ContainsFunc(row[width:], isFilled)
}

// hasWidth reports whether the row has so many cells, and only empty ones after them.
func hasWidth(row []string, width int) bool { return len(row) >= width && !overflows(row, width) }

// onlyWords reports whether no cell begins as a number does.
func onlyWords(cells []string) bool { return !slices.ContainsFunc(cells, startsWithDigit) }
