// Command dist builds the release archives from the root of a checkout. It is a
// Go program so that "make dist" needs neither tar nor zip.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/schedbench/schedbench/internal/textfile"
)

func main() {
	version := flag.String("version", "devel", "version in the archives' names")
	ldflags := flag.String("ldflags", "", "flags for the linker")
	out := flag.String("out", "dist", "folder for the archives")
	flag.Parse()
	log.SetFlags(0)

	var sums bytes.Buffer
	for _, platform := range flag.Args() {
		name, archive, err := release(platform, *version, *ldflags)
		if err == nil {
			err = textfile.SaveBytes(filepath.Join(*out, name), archive)
		}
		if err != nil {
			log.Fatalf("%s: %v", platform, err)
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive), name)
		fmt.Println(filepath.Join(*out, name))
	}
	if err := textfile.SaveBytes(filepath.Join(*out, "SHA256SUMS"), sums.Bytes()); err != nil {
		log.Fatal(err)
	}
}

// release returns the archive for a platform such as linux/amd64.
func release(platform, version, ldflags string) (name string, archive []byte, err error) {
	stage, err := os.MkdirTemp("", "schedbench-dist")
	if err != nil {
		return "", nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(stage)) }()

	system, arch, _ := strings.Cut(platform, "/")
	name = fmt.Sprintf("schedbench_%s_%s_%s", version, system, arch)
	dir := filepath.Join(stage, name)
	if err := copyManual(dir, os.DirFS(".")); err != nil {
		return "", nil, err
	}
	build := exec.Command("go", "build", "-ldflags", ldflags, "-trimpath", "-o", dir, "./cmd/schedbench")
	build.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch)
	build.Stderr = os.Stderr
	if err := build.Run(); err != nil {
		return "", nil, err
	}

	pack, ext := writeTarGz, ".tar.gz"
	if system == "windows" {
		pack, ext = writeZip, ".zip"
	}
	var buf bytes.Buffer
	err = pack(&buf, os.DirFS(stage))
	return name + ext, buf.Bytes(), err
}

func writeTarGz(w io.Writer, files fs.FS) error {
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	return errors.Join(archive.AddFS(files), archive.Close(), compressed.Close())
}

func writeZip(w io.Writer, files fs.FS) error {
	archive := zip.NewWriter(w)
	return errors.Join(archive.AddFS(files), archive.Close())
}
