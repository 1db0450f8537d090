package cli

import (
	"bytes"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/schedbench/schedbench/internal/input/public/publictest"
	"github.com/schedbench/schedbench/internal/input/public/sets"
)

// The scripts and the manual's commands run this test binary too, so none of them
// can reach the network by leaving out --mirror.
func init() { defaultMirror = func(sets.Origin) string { return "" } }

func TestFetchFromLoopback(t *testing.T) {
	served := map[string]string{}
	for folder, pattern := range map[string]string{"/wt/": "orlib/wt[0-9]*.txt", "/TSPLIB95/atsp/": "atsp/*.atsp"} {
		for _, file := range publictest.Glob(t, pattern) {
			served[folder+filepath.Base(file)] = file
		}
	}
	if len(served) < 3+17 {
		t.Skip("it needs all of orlib-wt and atsp")
	}
	var requests atomic.Int64
	mirror := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		if file, ok := served[r.URL.Path]; ok {
			http.ServeFile(w, r, file)
		} else {
			fmt.Fprint(w, "<html>Sign in to use this network</html>")
		}
	}))
	defer mirror.Close()
	home := t.TempDir()
	for _, name := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		t.Setenv(name, home)
	}
	t.Chdir(t.TempDir())
	if err := os.WriteFile("c.yaml", []byte("instances: [{set: orlib-wt40, instance: 2}]"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, step := range []struct {
		command  string
		status   int
		want     string
		requests int64
	}{
		{"gen c.yaml --out a", exitBadInput, "run 'schedbench fetch orlib-wt40'", 0},
		{"fetch orlib-wt40 MIRROR", exitDone, "1 file downloaded, 0 already there", 1},
		{"gen c.yaml --out a", exitDone, "Crauwels", 0},
		{"fetch orlib-wt MIRROR", exitDone, "0 files downloaded, 1 already there", 2},
		{"fetch orlib-wt40 --data here MIRROR", exitDone, "125 instances in here", 1},
		{"gen c.yaml --out b --data here", exitDone, "Crauwels", 0},
		{"fetch atsp MIRROR", exitDone, "states no licence for the data", 17},
		{"gen atsp --out c", exitDone, "Reinelt", 0},
		{"fetch wtsds MIRROR", exitFailed, "wt_sds_1.instance: the checksum is wrong", 1},
		{"fetch orlib-wt40 orlib-wt4 --data there MIRROR", exitBadInput, `did you mean "orlib-wt`, 0},
		{"fetch wtsds --mirror here", exitBadInput, "give their folder to --data", 0},
		{"fetch MIRROR", exitBadInput, "name a set", 0},
	} {
		var output bytes.Buffer
		args := strings.Fields(strings.Replace(step.command, "MIRROR", "--mirror "+mirror.URL, 1))
		status := execute(t.Context(), "", args, nil, &output, &output)
		if made := requests.Swap(0); status != step.status || !strings.Contains(output.String(), step.want) || made != step.requests {
			t.Errorf("%+v: status %d after %d requests:\n%s", step, status, made, &output)
		}
	}
}
