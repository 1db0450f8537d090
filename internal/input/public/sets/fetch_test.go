package sets

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/internal/textfile"
)

const content = "3 4\n1 2\n9 8\n"

var sample = File{"wt/wt2.txt", int64(len(content)), fmt.Sprintf("%x", sha256.Sum256([]byte(content)))}

// fetchFrom fetches the sample from a mirror on loopback.
func fetchFrom(ctx context.Context, t *testing.T, folder string, progress io.Writer, serve http.HandlerFunc) (string, error) {
	t.Helper()
	mux := http.NewServeMux()
	mux.Handle("/base/wt/wt2.txt", serve)
	server := httptest.NewServer(mux)
	defer server.Close()
	mirror, err := ParseMirror(server.URL + "/base/")
	if err != nil {
		t.Fatal(err)
	}
	return sample.Fetch(ctx, mirror, folder, progress)
}

func serving(text string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, text) }
}

func filesIn(t *testing.T, folder string) (names []string) {
	t.Helper()
	err := filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			names = append(names, path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return names
}

func TestFetchKeepsWhatWasInItsPlace(t *testing.T) {
	folder := t.TempDir()
	if err := textfile.SaveBytes(sample.target(folder), []byte("mine")); err != nil || sample.Present(folder) {
		t.Fatal("another file passes for the published one", err)
	}
	var progress strings.Builder
	kept, err := fetchFrom(t.Context(), t, folder, &progress, serving(content))
	old, _ := os.ReadFile(kept)
	if err != nil || !sample.Present(folder) || string(old) != "mine" || progress.String() != content || len(filesIn(t, folder)) != 2 {
		t.Errorf("error %v, kept %q, progress %q, files %q", err, old, progress.String(), filesIn(t, folder))
	}
}

func TestFailedFetchLeavesNothing(t *testing.T) {
	for _, c := range []struct {
		want  string
		serve http.HandlerFunc
	}{
		{"answered 404 Not Found", http.NotFound},
		{"checksum is wrong", serving(strings.ToUpper(content) + "more")},
		{"checksum is wrong", serving(strings.Replace(content, "9", "7", 1))},
		{"broke off after 3 of 12 bytes", func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Length", "12")
			fmt.Fprint(w, content[:3])
		}},
	} {
		folder := t.TempDir()
		_, err := fetchFrom(t.Context(), t, folder, io.Discard, c.serve)
		if err == nil || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), "/base/wt/wt2.txt") || filesIn(t, folder) != nil {
			t.Errorf("error %v, want %q; files %q", err, c.want, filesIn(t, folder))
		}
	}
}

type interrupter context.CancelFunc

func (stop interrupter) Write(p []byte) (int, error) { stop(); return len(p), nil }

func TestInterruptedFetchLeavesNothing(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	folder := t.TempDir()
	_, err := fetchFrom(ctx, t, folder, interrupter(stop), func(w http.ResponseWriter, r *http.Request) {
		fmt.Fprint(w, content[:3])
		w.(http.Flusher).Flush()
		<-r.Context().Done()
	})
	if !errors.Is(err, context.Canceled) || filesIn(t, folder) != nil {
		t.Errorf("error %v, files %q", err, filesIn(t, folder))
	}
}

func TestListedFilesAreThePublishedOnes(t *testing.T) {
	const folder = "../../../../../shared/public"
	_, absent := os.Stat(folder)
	count := 0
	for _, set := range all() {
		for _, file := range set.Files {
			count++
			if file.Size == 0 || len(file.SHA256) != 2*sha256.Size {
				t.Errorf("malformed: %+v", file)
			}
			if info, err := os.Stat(file.Locate(folder)); absent == nil && (err != nil || info.Size() != file.Size || !file.Present(folder)) {
				t.Errorf("%s differs from the copy in %s: %v", file.Path, folder, err)
			}
		}
	}
	if want := strings.Count(fileList, "\n"); count != want {
		t.Errorf("the sets have %d of the %d files", count, want)
	}
}
