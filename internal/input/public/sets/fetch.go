package sets

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"time"

	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/textfile"
)

// fileTimeout is ample for the largest file, of about a megabyte.
const fileTimeout = 2 * time.Minute

// ParseMirror checks the address of a folder that has the files under their paths.
func ParseMirror(address string) (*url.URL, error) {
	u, err := url.Parse(address)
	if err != nil || u.Host == "" || u.Scheme != "http" && u.Scheme != "https" {
		return nil, fmt.Errorf("%q is not an http or https address; for files on disk, give their folder to --data", message.Clip(address))
	}
	return u, nil
}

// Present reports whether the folder has the file, byte for byte.
func (f File) Present(folder string) bool {
	data, err := textfile.Load(f.Locate(folder))
	return err == nil && f.matches(data)
}

func (f File) matches(data []byte) bool {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:]) == f.SHA256
}

// Fetch downloads the file into the folder, and copies its bytes to progress as they
// come. Nothing reaches the disk before the checksum has matched. If another file
// was in its place, Fetch returns the name under which that one is kept.
func (f File) Fetch(ctx context.Context, mirror *url.URL, folder string, progress io.Writer) (kept string, err error) {
	address := mirror.JoinPath(f.Path)
	data, err := f.download(ctx, address, progress)
	if err != nil {
		return "", fmt.Errorf("%s: %w", address.Redacted(), err)
	}
	target := f.target(folder)
	// The name is this process's own, since others may fetch into a shared folder.
	part := filepath.Join(filepath.Dir(target), "."+rand.Text()+".part")
	defer func() { _ = os.Remove(part) }()
	if err := textfile.SaveBytes(part, data); err != nil {
		return "", err
	}
	if old, err := textfile.Load(target); err == nil && !f.matches(old) {
		kept = fmt.Sprintf("%s.old-%.4x", target, sha256.Sum256(old))
		if err := os.Rename(target, kept); err != nil {
			return "", err
		}
	}
	return kept, os.Rename(part, target)
}

func (f File) download(ctx context.Context, address *url.URL, progress io.Writer) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address.String(), nil)
	if err != nil {
		return nil, err
	}
	response, err := (&http.Client{Timeout: fileTimeout}).Do(request)
	if failed, ok := errors.AsType[*url.Error](err); ok {
		return nil, failed.Err // without the address, which the caller adds
	} else if err != nil {
		return nil, err
	}
	defer func() { _ = response.Body.Close() }()
	if response.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("the server answered %d %s", response.StatusCode, http.StatusText(response.StatusCode))
	}
	data, err := io.ReadAll(io.TeeReader(io.LimitReader(response.Body, f.Size+1), progress))
	if err != nil {
		return nil, fmt.Errorf("the download broke off after %d of %d bytes: %w", len(data), f.Size, err)
	}
	if !f.matches(data) {
		return nil, fmt.Errorf("the checksum is wrong, so it was not saved; the published file has %d bytes and SHA-256 %s", f.Size, f.SHA256)
	}
	return data, nil
}
