package setupcost

import (
	"bytes"
	"compress/gzip"
	"strconv"
)

// transcript holds lines of a certificate (docs/certificates.md) as one gzip member.
// Members can be joined. It writes to memory, which cannot fail.
type transcript struct {
	packed bytes.Buffer
	packer *gzip.Writer
	line   []byte
}

func newTranscript() *transcript {
	t := &transcript{}
	t.packer = gzip.NewWriter(&t.packed)
	return t
}

// write adds a line, and returns the work that it took.
func (t *transcript) write(word string, numbers ...int64) int {
	t.line = append(t.line[:0], word...)
	for _, number := range numbers {
		t.line = append(t.line, ' ')
		t.line = strconv.AppendInt(t.line, number, 10)
	}
	t.line = append(t.line, '\n')
	_, _ = t.packer.Write(t.line)
	return 64 * len(t.line)
}

// close returns the member.
func (t *transcript) close() []byte {
	_ = t.packer.Close()
	return t.packed.Bytes()
}
