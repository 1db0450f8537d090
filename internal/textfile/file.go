package textfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// MaxFileSize is the most that the readers take.
const MaxFileSize = 1 << 30

// Format names a file format, as --format does.
type Format string

// File is a file that is being read.
type File struct {
	Name string
	// Text is decoded, except in a workbook.
	Text []byte
	// OnDisk says that Name is a path, which may have other files beside it.
	OnDisk bool
}

// Stem is the file's name without its folder and extension. A point may also be
// part of the name, as in "n_400_f_0.2_s_100".
func (f File) Stem() string {
	base := filepath.Base(f.Name)
	if extension := filepath.Ext(base); !strings.ContainsAny(extension, "0123456789") {
		return strings.TrimSuffix(base, extension)
	}
	return base
}

// Load returns the content of a file, unless it is larger than MaxFileSize.
func Load(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	info, err := f.Stat()
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, fmt.Errorf("%s is a folder, not a file", path)
	case info.Size() > MaxFileSize:
		return nil, tooLarge(path)
	}
	return LoadStream(path, f)
}

// LoadStream is Load for standard input and the like.
func LoadStream(name string, r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxFileSize+1))
	if len(data) > MaxFileSize {
		return nil, tooLarge(name)
	}
	return data, err
}

func tooLarge(name string) error {
	return fmt.Errorf("%s: it is larger than the limit of %d GiB", name, MaxFileSize>>30)
}

// Same reports whether two paths name one file that exists.
func Same(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}

// Save makes a file, and its folder, at the first write, so that a refusal
// leaves an earlier file alone. An empty path asks for no file.
func Save(path string, write func(io.Writer) error) error {
	if path == "" {
		return nil
	}
	f := &lateFile{path: path}
	err := write(f)
	if f.file != nil {
		err = errors.Join(err, f.file.Close())
	}
	return err
}

// SaveBytes is Save for content that is ready.
func SaveBytes(path string, data []byte) error {
	return Save(path, func(w io.Writer) error { _, err := w.Write(data); return err })
}

type lateFile struct {
	path string
	file *os.File
}

func (f *lateFile) Write(p []byte) (n int, err error) {
	if f.file == nil {
		if err = os.MkdirAll(filepath.Dir(f.path), 0o777); err == nil {
			f.file, err = os.Create(f.path)
		}
		if err != nil {
			return 0, err
		}
	}
	return f.file.Write(p)
}
