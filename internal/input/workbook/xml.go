package workbook

import (
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"
)

// errEnough ends eachElement early.
var errEnough = errors.New("enough")

// eachElement visits the start of each element that an earlier visit has not read.
func eachElement(d *xml.Decoder, visit func(xml.StartElement) error) error {
	for {
		token, err := d.Token()
		if start, ok := token.(xml.StartElement); ok {
			err = visit(start)
		}
		if errors.Is(err, io.EOF) || errors.Is(err, errEnough) {
			return nil
		}
		if err != nil {
			return err
		}
	}
}

// textOf reads an element to its end. Of rich text it joins the runs, without
// their phonetic guides and the indentation between them.
func textOf(d *xml.Decoder) (string, error) {
	var own, runs string
	rich := false
	for {
		token, err := d.Token()
		switch token := token.(type) {
		case xml.CharData:
			own += string(token)
		case xml.StartElement:
			rich = true
			var run string
			if token.Name.Local == "t" || token.Name.Local == "r" {
				run, err = textOf(d)
			} else {
				err = d.Skip()
			}
			runs += run
		case xml.EndElement:
			if rich {
				return runs, nil
			}
			return own, nil
		}
		if err != nil {
			return "", err
		}
	}
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func isTrue(attribute string) bool  { return attribute == "1" || attribute == "true" }
func isFalse(attribute string) bool { return attribute == "0" || attribute == "false" }

var escaped = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// unescape restores the characters that XML cannot hold, such as _x000D_.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escaped.ReplaceAllStringFunc(text, func(code string) string {
		r, _ := strconv.ParseUint(code[2:6], 16, 16)
		return string(rune(r))
	})
}
