package cli

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/schedbench/schedbench/generators"
	"github.com/schedbench/schedbench/internal/input/config"
	"github.com/schedbench/schedbench/solvers"
)

const checkout = "../.."

func manualPages(t *testing.T) []string {
	t.Helper()
	pages := []string{"README.md"}
	for _, pattern := range []string{"docs/*.md", "docs/*/*.md"} {
		paths, err := filepath.Glob(filepath.Join(checkout, pattern))
		if err != nil || len(paths) == 0 {
			t.Fatalf("no pages match %s: %v", pattern, err)
		}
		for _, path := range paths {
			pages = append(pages, strings.TrimPrefix(filepath.ToSlash(path), checkout+"/"))
		}
	}
	return pages
}

func readPage(t *testing.T, page string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(checkout, page))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

var fencedBlock = regexp.MustCompile("(?ms)^```(\\w*)(?: title=\"([^\"]+)\")?\n(.*?)^```$")

// TestManualLength counts words as wc -w does.
func TestManualLength(t *testing.T) {
	const mostOnPage, mostInAll = 2_000, 32_000
	total := 0
	for _, page := range manualPages(t) {
		words := len(strings.Fields(readPage(t, page)))
		if words > mostOnPage {
			t.Errorf("%s has %d words, more than %d", page, words, mostOnPage)
		}
		total += words
	}
	if total > mostInAll {
		t.Errorf("the manual has %d words, more than %d", total, mostInAll)
	}
}

var (
	link       = regexp.MustCompile(`\]\(([^)#:]*)(?:#([^)]+))?\)`)
	picture    = regexp.MustCompile(`<img src="([^"]+)"`)
	heading    = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInSlugs = regexp.MustCompile(`[^\pL\pN _-]`)
)

func TestManualLinks(t *testing.T) {
	for _, page := range manualPages(t) {
		for _, m := range link.FindAllStringSubmatch(fencedBlock.ReplaceAllString(readPage(t, page), ""), -1) {
			target, anchor := page, m[2]
			if m[1] != "" {
				target = filepath.Join(filepath.Dir(page), m[1])
			}
			_, err := os.Stat(filepath.Join(checkout, target))
			if err != nil || anchor != "" && !hasAnchor(readPage(t, target), anchor) {
				t.Errorf("%s: broken link %s", page, m[0])
			}
		}
		for _, m := range picture.FindAllStringSubmatch(readPage(t, page), -1) {
			if _, err := os.Stat(filepath.Join(checkout, filepath.Dir(page), m[1])); err != nil {
				t.Errorf("%s: missing picture %s", page, m[1])
			}
		}
	}
}

func hasAnchor(text, anchor string) bool {
	for _, h := range heading.FindAllStringSubmatch(text, -1) {
		if strings.ReplaceAll(notInSlugs.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-") == anchor {
			return true
		}
	}
	return false
}

func TestManualNamesEverything(t *testing.T) {
	mentions := func(page, name string) {
		if !regexp.MustCompile("`" + regexp.QuoteMeta(name) + "[` ]").MatchString(readPage(t, page)) {
			t.Errorf("%s does not mention `%s`", page, name)
		}
	}
	for _, cmd := range newRoot("").Commands() {
		if cmd.Hidden {
			continue
		}
		mentions("docs/commands.md", "schedbench "+cmd.Name())
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if !flag.Hidden {
				mentions("docs/commands.md", "--"+flag.Name)
			}
		})
	}
	for _, g := range generators.All() {
		mentions("docs/generators.md", g.Name)
		for _, p := range g.Params {
			mentions("docs/generators.md", p.Name)
		}
	}
	for _, s := range solvers.All() {
		page := "docs/problems/" + string(s.Problem) + ".md"
		if _, err := os.Stat(filepath.Join(checkout, page)); err != nil {
			page = "docs/problems/sequencing.md" // which the classic objectives share
		}
		mentions(page, s.Name)
	}
	for _, b := range config.BuiltIns() {
		mentions("docs/configs.md", b.Name)
	}
}
