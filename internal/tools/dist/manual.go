package main

import (
	"io/fs"
	"path"
	"path/filepath"
	"regexp"

	"github.com/schedbench/schedbench/internal/textfile"
)

// localLink finds the path in a Markdown link that is no URL.
var localLink = regexp.MustCompile(`\]\(([^)#:\s]+)[)#]`)

// copyManual copies the manual, the examples and whatever their pages link to, such as
// a solver's source, so that no link is dead in an archive.
func copyManual(dir string, checkout fs.FS) error {
	wanted := []string{"README.md", "LICENSE", "docs", "examples"}
	copied := map[string]bool{}
	copyFile := func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || copied[name] {
			return err
		}
		copied[name] = true
		data, err := fs.ReadFile(checkout, name)
		if err != nil {
			return err
		}
		if path.Ext(name) == ".md" {
			for _, link := range localLink.FindAllSubmatch(data, -1) {
				wanted = append(wanted, path.Join(path.Dir(name), string(link[1])))
			}
		}
		return textfile.SaveBytes(filepath.Join(dir, filepath.FromSlash(name)), data)
	}
	for len(wanted) > 0 {
		next := wanted[0]
		wanted = wanted[1:]
		if err := fs.WalkDir(checkout, next, copyFile); err != nil {
			return err
		}
	}
	return nil
}
