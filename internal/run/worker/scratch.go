package worker

import (
	"os"
	"path/filepath"
	"regexp"
)

// special matches what may mean something in a command language, such as a space or a quote.
var special = regexp.MustCompile(`[^A-Za-z0-9_./+-]`)

// newScratch makes a worker's temporary folder. Paths below it go into other programs'
// command languages, as in "read {instance}", which all quote differently. So if TMPDIR
// has a special character, the result is a link with a plain name, where one can be made.
func newScratch() (string, error) {
	parent, err := filepath.Abs(os.TempDir()) // solvers run in another folder
	if err != nil {
		return "", err
	}
	dir, err := os.MkdirTemp(parent, "schedbench-")
	if err != nil || !special.MatchString(dir) || filepath.Separator != '/' {
		return dir, err
	}
	for _, plain := range []string{"/tmp", "/var/tmp", "/dev/shm"} {
		link := filepath.Join(plain, filepath.Base(dir))
		if os.Symlink(dir, link) == nil {
			return link, nil
		}
	}
	return dir, nil
}

func removeScratch(path string) {
	// What is left cannot be helped.
	if dir, err := os.Readlink(path); err == nil {
		_ = os.RemoveAll(dir)
	}
	_ = os.RemoveAll(path)
}
