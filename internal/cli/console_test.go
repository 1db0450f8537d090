package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
)

// cutMark is the line of a console block that stands for one line of output or more.
const cutMark = "...\n"

// progressLine is what a slow run or solve writes to a pipe. On a terminal their
// progress leaves nothing behind.
var progressLine = regexp.MustCompile(`(?m)^(\d+/\d+ runs in |[\dms]+s: (best|solving,) ).*\n`)

// TestManualCommands follows each page in a folder with a copy of examples/. A
// block with a title is written to that file. In a console block, each "$" line
// must succeed and print, on both streams together, just what stands below it.
func TestManualCommands(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the manual's commands need sh")
	}
	for _, page := range manualPages(t) {
		t.Run(page, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			if err := os.CopyFS(filepath.Join(dir, "examples"), os.DirFS(filepath.Join(checkout, "examples"))); err != nil {
				t.Fatal(err)
			}
			for _, block := range fencedBlock.FindAllStringSubmatch(readPage(t, page), -1) {
				language, title, body := block[1], block[2], block[3]
				skipWithoutProgram(t, language, body)
				if title != "" {
					if err := os.WriteFile(filepath.Join(dir, title), []byte(body), 0o644); err != nil {
						t.Fatal(err)
					}
				} else if language == "console" {
					checkSession(t, dir, body)
				}
			}
		})
	}
}

func skipWithoutProgram(t *testing.T, language, body string) {
	t.Helper()
	for word, program := range map[string]string{"milp": "cbc", "python3": "python3"} {
		if _, err := exec.LookPath(program); err != nil && language != "sh" && strings.Contains(body, word) {
			t.Skipf("the rest of the page needs %s", program)
		}
	}
}

// checkSession runs the commands of one console block.
func checkSession(t *testing.T, dir, block string) {
	t.Helper()
	exchanges := strings.Split("\n"+strings.TrimSuffix(block, "\n"), "\n$ ")
	if exchanges[0] != "" {
		t.Errorf("a console block starts without a command:%s", exchanges[0])
	}
	for _, exchange := range exchanges[1:] {
		checkExchange(t, dir, exchange+"\n")
	}
}

// commandEnd finds the first line break that no backslash escapes.
var commandEnd = regexp.MustCompile(`[^\\]\n`)

func checkExchange(t *testing.T, dir, exchange string) {
	t.Helper()
	end := commandEnd.FindStringIndex(exchange)[1]
	command, shown := exchange[:end], exchange[end:]
	sh := exec.CommandContext(t.Context(), "sh", "-c", command)
	sh.Dir = dir
	output, err := sh.CombinedOutput()
	if err != nil {
		t.Fatalf("$ %s%s%v", command, output, err)
	}
	printed := progressLine.ReplaceAllString(string(output), "")
	if !isExcerpt(shown, printed) {
		t.Errorf("$ %s--- the manual shows\n%s--- but it prints\n%s", command, shown, printed)
	}
}

// isExcerpt reports whether shown is printed, letter for letter, but for its marked cuts.
func isExcerpt(shown, printed string) bool {
	var pattern strings.Builder
	for line := range strings.Lines(shown) {
		if line == cutMark {
			pattern.WriteString(`(?:.*\n)+`)
		} else {
			pattern.WriteString(regexp.QuoteMeta(line))
		}
	}
	return regexp.MustCompile(`\A` + pattern.String() + `\z`).MatchString(printed)
}

func TestIsExcerpt(t *testing.T) {
	const printed = "status  optimal\ncost    17\n\nends at 3.5\n"
	for _, shown := range []string{printed, "...\n", "...\ncost    17\n...\n", "status  optimal\n...\nends at 3.5\n"} {
		if !isExcerpt(shown, printed) {
			t.Errorf("%q is refused", shown)
		}
	}
	for fault, shown := range map[string]string{
		"no output":             "",
		"unmarked cut at start": "cost    17\n...\n",
		"unmarked cut at end":   "...\ncost    17\n",
		"blank line left out":   "...\ncost    17\nends at 3.5\n",
		"mark without a cut":    "...\n" + printed,
		"part of a line":        "...\ncost    1\n...\n",
		"other spacing":         "...\ncost 17\n...\n",
		"mark within a line":    "...\ncost    ...\n...\n",
		"dots for letters":      "...\nends .. 3.5\n",
		"other order":           "...\ncost    17\nstatus  optimal\n...\n",
	} {
		if isExcerpt(shown, printed) {
			t.Errorf("%s: %q passes", fault, shown)
		}
	}
}
