// Package textfile turns a text file, however it was saved, into UTF-8 with
// line feeds.
package textfile

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const utf8Mark = "\xEF\xBB\xBF"

// marks lists the byte-order marks, UTF-32's before UTF-16's, which begins it.
var marks = []struct {
	prefix   string
	encoding encoding.Encoding
}{
	{utf8Mark, unicode.UTF8},
	{"\xFF\xFE\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xFE\xFF", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xFF\xFE", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"\xFE\xFF", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
}

// Decode reads UTF-8, UTF-16 and UTF-32, and anything else as Windows-1252. The
// result may share data's memory. An error names the line but not the file.
func Decode(data []byte) ([]byte, error) {
	text, _, err := DecodeAs(data, nil)
	return text, err
}

// Lookup finds an encoding by a name such as "windows-1250" or "shift_jis".
func Lookup(name string) (encoding.Encoding, error) {
	enc, err := htmlindex.Get(name)
	if err != nil {
		return nil, fmt.Errorf("unknown encoding %q; try utf-8, utf-16le, windows-1250, windows-1251, shift_jis or gbk", name)
	}
	return enc, nil
}

// DecodeAs is Decode for a file whose encoding, unless it has a byte-order mark,
// is enc. With a nil enc it reports whether it had to guess Windows-1252.
func DecodeAs(data []byte, enc encoding.Encoding) (text []byte, guessed bool, err error) {
	for _, mark := range marks {
		if bytes.HasPrefix(data, []byte(mark.prefix)) {
			enc = mark.encoding
			break
		}
	}
	if enc == nil {
		enc, guessed = sniff(data)
	}
	if guessed {
		data = decodeMixed(data)
	} else if enc != unicode.UTF8 {
		if data, err = enc.NewDecoder().Bytes(data); err != nil {
			return nil, false, err
		}
	}
	text = bytes.TrimLeft(data, utf8Mark)
	// DOS programs end a file with Ctrl-Z, and some pad it with zeros.
	text = bytes.TrimRight(text, "\x1A\x00")
	if bytes.IndexByte(text, '\r') >= 0 {
		// Python's csv module on Windows doubles the carriage return.
		for _, end := range []string{"\r\r\n", "\r\n", "\r"} {
			text = bytes.ReplaceAll(text, []byte(end), []byte("\n"))
		}
	}
	if at := bytes.IndexByte(text, 0); at >= 0 {
		line, _ := Position(text, at)
		return nil, false, fmt.Errorf("line %d has a zero byte, so this is not a text file", line)
	}
	if !utf8.Valid(text) {
		line, _ := Position(text, FirstInvalid(text))
		return nil, false, fmt.Errorf("line %d is not valid UTF-8, which the file is said to be", line)
	}
	return text, guessed, nil
}

// decodeMixed reads Windows-1252 but keeps what is UTF-8, since files get pasted
// together. Each run of bytes beyond ASCII is taken to be in one of the two.
func decodeMixed(data []byte) []byte {
	text := make([]byte, 0, len(data)+len(data)/8)
	for len(data) > 0 {
		n := 1
		for n < len(data) && (data[n] < utf8.RuneSelf) == (data[0] < utf8.RuneSelf) {
			n++
		}
		// É or ß before a space or a quote of Windows-1252 is also a letter of a rare script.
		if rare := n == 2 && (0xC9 <= data[0] && data[0] <= 0xCD || data[0] >= 0xD4); utf8.Valid(data[:n]) && !rare {
			text = append(text, data[:n]...)
		} else {
			for _, b := range data[:n] {
				text = utf8.AppendRune(text, charmap.Windows1252.DecodeByte(b))
			}
		}
		data = data[n:]
	}
	return text
}

// FirstInvalid returns the offset of the first byte that is not UTF-8, or the length.
func FirstInvalid(data []byte) (offset int) {
	for offset < len(data) {
		r, size := utf8.DecodeRune(data[offset:])
		if r == utf8.RuneError && size == 1 {
			break
		}
		offset += size
	}
	return offset
}

// sniff tells UTF-16 without a mark by the zero half of its ASCII characters.
func sniff(data []byte) (enc encoding.Encoding, guessed bool) {
	head := bytes.TrimRight(data[:min(len(data), 4096)], "\x00")
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1] > len(head)/8+4*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), false
	case zeros[0] > len(head)/8+4*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), false
	case utf8.Valid(data):
		return unicode.UTF8, false
	}
	return charmap.Windows1252, true
}

// Position returns the line and the column, in characters from 1, of an offset.
func Position(text []byte, offset int) (line, column int) {
	before := text[:min(offset, len(text))]
	start := bytes.LastIndexByte(before, '\n') + 1
	return bytes.Count(before, []byte("\n")) + 1, utf8.RuneCount(before[start:]) + 1
}
