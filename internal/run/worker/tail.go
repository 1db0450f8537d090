package worker

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

// tailBytes is how much of a solver's stderr a record keeps.
const tailBytes = 2000

// tail keeps the end of what is written to it.
type tail struct {
	mu   sync.Mutex
	data []byte
}

func (t *tail) Write(p []byte) (int, error) {
	// Well above tailBytes, so that the cause before a long Go traceback is there.
	const keep = 64 << 10
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.data = append(t.data, p...); len(t.data) > 2*keep {
		t.data = append(t.data[:0], t.data[len(t.data)-keep:]...)
	}
	return len(p), nil
}

// take returns what is kept and forgets it.
func (t *tail) take() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	text := string(t.data)
	t.data = t.data[:0]
	return text
}

// withStderr adds the end of stderr, if there is any, to a message.
func withStderr(message, stderr string) string { return withEnd(message, "stderr", stderr, tailBytes) }

// withOutput adds the ends of both streams, which share the room.
func withOutput(message, stdout, stderr string) string {
	room := tailBytes - min(len(stderr), tailBytes/2)
	message = withEnd(message, "its output", stdout, room)
	return withEnd(message, "stderr", stderr, tailBytes-min(len(stdout), room))
}

func withEnd(message, stream, text string, room int) string {
	if text = strings.TrimSpace(text); text == "" {
		return message
	}
	return message + "; " + stream + " ends:\n" + strings.ToValidUTF8(text[max(0, len(text)-room):], "")
}

// goFailure returns the line with which the Go runtime began its last words.
func goFailure(stderr string) string {
	for line := range strings.Lines(stderr) {
		if strings.HasPrefix(line, "panic: ") || strings.HasPrefix(line, "fatal error: ") {
			return strings.TrimSpace(line[:min(len(line), tailBytes)])
		}
	}
	return ""
}

// frame matches a line of a stack trace: indented, or numbered as Node does.
var frame = regexp.MustCompile(`^(\s|\d+: 0x|$)`)

var allocationFailure = regexp.MustCompile(`std::bad_alloc|MemoryError\b|memory allocation of \d+ bytes failed|(?i:out of memory|cannot allocate (memory|vector))`)

// refusedMemory reports whether a program's last words are of a failed allocation.
func refusedMemory(stderr string) bool {
	if failure := goFailure(stderr); failure != "" {
		return strings.HasPrefix(failure, "fatal error: ") && allocationFailure.MatchString(failure)
	}
	// A wrapper may add a line or two.
	stderr = stderr[max(strings.LastIndex(stderr, "Traceback (most recent call last)"), 0):]
	lines := slices.DeleteFunc(strings.Split(stderr, "\n"), frame.MatchString)
	return slices.ContainsFunc(lines[max(len(lines)-3, 0):], allocationFailure.MatchString)
}
