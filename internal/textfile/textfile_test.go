package textfile

import (
	"strings"
	"testing"
)

func TestDecode(t *testing.T) {
	for name, data := range map[string]string{
		"UTF-8":          "aé€\nb\n",
		"mark and CRLF":  "\xEF\xBB\xBFaé€\r\nb\r\r\n\x1A",
		"old Mac":        "aé€\rb\r",
		"Windows-1252":   "a\xE9\x80\nb\n",
		"UTF-16LE":       "\xFF\xFEa\x00\xE9\x00\xAC\x20\n\x00b\x00\n\x00",
		"UTF-16LE, bare": "a\x00\xE9\x00\xAC\x20\n\x00b\x00\n\x00",
		"UTF-16BE":       "\xFE\xFF\x00a\x00\xE9\x20\xAC\x00\n\x00b\x00\n",
		"UTF-16BE, bare": "\x00a\x00\xE9\x20\xAC\x00\n\x00b\x00\n",
		"UTF-32LE":       "\xFF\xFE\x00\x00a\x00\x00\x00\xE9\x00\x00\x00\xAC\x20\x00\x00\n\x00\x00\x00b\x00\x00\x00\n\x00\x00\x00",
	} {
		if text, err := Decode([]byte(data)); err != nil || string(text) != "aé€\nb\n" {
			t.Errorf("%s: %q, %v", name, text, err)
		}
	}
}

func TestDecodeRefuses(t *testing.T) {
	for data, want := range map[string]string{
		"some text\nand\x00 more": "line 2 has a zero byte",
		"\xEF\xBB\xBFa\n\xE9":     "line 2 is not valid UTF-8",
	} {
		if _, err := Decode([]byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", data, err)
		}
	}
}

func TestNamedEncoding(t *testing.T) {
	enc, err := Lookup("windows-1251")
	if err != nil {
		t.Fatal(err)
	}
	if text, guessed, err := DecodeAs([]byte("\xC0"), enc); string(text) != "А" || guessed || err != nil {
		t.Errorf("%q, %v, %v", text, guessed, err)
	}
}
