package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// TestGoModule follows docs/go.md offline. Its blocks are not marked console, since
// they need the checkout and Go.
func TestGoModule(t *testing.T) {
	if _, err := exec.LookPath("go"); err != nil {
		t.Skip("needs go on PATH")
	}
	l := newLab(t)
	clone, err := filepath.Abs(checkout)
	l.check(err)
	// A new module reads the go.mod files of the whole graph, which a build does not download.
	if out, err := exec.CommandContext(t.Context(), "go", "mod", "graph").CombinedOutput(); err != nil {
		t.Skipf("needs the module graph: %v\n%s", err, out)
	}
	for key, value := range map[string]string{"CLONE": clone, "GOPROXY": "off", "GOSUMDB": "off", "GOWORK": "auto"} {
		t.Setenv(key, value)
	}
	flags := strings.TrimSpace(l.run(0, "go", "env", "GOFLAGS"))
	t.Setenv("GOFLAGS", flags+" -ldflags=-s") // which links quicker
	page := readPage(t, "docs/go.md")
	if strings.Contains(flags, "-trimpath") {
		// Go would compile all of schedbench again as a required module, but not in a workspace.
		// So the manual's build then stops short of compiling.
		page = strings.Replace(page, "go build -mod=mod", `go build -n -mod=mod 2>plan && go work init . "$CLONE" && go build`, 1)
	}
	l.check(os.CopyFS(l.path("examples"), os.DirFS(filepath.Join(checkout, "examples"))))
	for _, block := range fencedBlock.FindAllStringSubmatch(page, -1) {
		language, title, body := block[1], block[2], block[3]
		if title != "" {
			l.write(title, body)
		} else if language == "ShellSession" {
			checkSession(t, l.dir, body)
		}
	}

	t.Run("Slurm", func(t *testing.T) {
		l.T, l.env = t, privateCluster(t).env
		l.run(0, "./mybench", "run", "sweep.yaml", "--out", "cluster", "--slurm", "--shards=1", "--sbatch=--wait")
		if out := l.run(0, "./mybench", "run", "sweep.yaml", "--out", "cluster", "--slurm"); !strings.Contains(out, "3 optimal, 6 feasible") {
			t.Error(out)
		}
	})
}
