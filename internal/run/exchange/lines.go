package exchange

import (
	"bytes"

	"github.com/schedbench/schedbench/internal/textfile"
)

// Lines cuts a stream at line feeds and carriage returns.
type Lines struct {
	// Visit gets each line that is not blank. The line is its own only during the call.
	Visit func(line []byte)
	// Longest, unless 0, is about where a longer line is cut short.
	Longest int
	// Number counts the line feeds before the current line.
	Number int

	partial []byte
}

// Write visits the lines that text completes.
func (l *Lines) Write(text []byte) {
	for start, i := 0, 0; ; i++ {
		if i == len(text) {
			if l.Longest == 0 || len(l.partial) < l.Longest {
				l.partial = append(l.partial, text[start:]...)
			}
			return
		}
		if c := text[i]; c == '\n' || c == '\r' {
			l.partial, start = append(l.partial, text[start:i]...), i+1
			if l.End(); c == '\n' {
				l.Number++
			}
		}
	}
}

// End visits the current line, if it has begun.
func (l *Lines) End() {
	if line := bytes.TrimSpace(l.partial); len(line) > 0 {
		l.Visit(line)
	}
	l.partial = l.partial[:0]
}

// decoding drops a byte-order mark, and holds back UTF-16, as PowerShell writes
// it, until the end.
type decoding struct {
	Scanner
	begun bool
	wide  []byte
}

func (d *decoding) Write(text []byte) {
	first := !d.begun
	switch d.begun = true; {
	case d.wide != nil, first && len(text) > 1 && (text[0] >= 0xFE || (text[0] == 0) != (text[1] == 0)):
		d.wide = append(d.wide, text...)
	case first:
		d.Scanner.Write(bytes.TrimPrefix(text, []byte("\uFEFF")))
	default:
		d.Scanner.Write(text)
	}
}

func (d *decoding) End() {
	if text, err := textfile.Decode(d.wide); err == nil {
		d.wide = text
	}
	d.Scanner.Write(d.wide)
	d.Scanner.End()
}
