package stored

import (
	"archive/zip"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"path/filepath"
	"strings"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/canon"
	"github.com/schedbench/schedbench/internal/layout"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
)

// Instance is an item with the bytes that carry it to a worker and into a directory.
type Instance struct {
	instance.Item
	Problem problems.Kind
	// Data is in the encoding of package canon. In a problem of the user's own it is
	// the content of the file named File.
	Data []byte
	File string
}

// Encode returns the Instance of a built-in problem's item.
func Encode(item instance.Item) Instance {
	return Instance{Item: item, Problem: item.Instance.Kind(), Data: canon.Encode(item)}
}

// Hash identifies the content.
func (in Instance) Hash() canon.Hash {
	if in.File == "" {
		return canon.Sum(in.Data)
	}
	return canon.Sum(append(fmt.Appendf(nil, "%q %d\n", in.Problem, in.CostDecimals), in.Data...))
}

// Jobs is their number, or 0 in a problem of the user's own.
func (in Instance) Jobs() int {
	if in.Instance == nil {
		return 0
	}
	return in.Instance.Len()
}

// about is the comment of an instance in the archive: what its Data does not say.
type about struct {
	Problem  problems.Kind      `json:"problem"`
	Own      bool               `json:"own,omitempty"`
	Decimals int                `json:"cost_decimals,omitempty"`
	Calendar *instance.Calendar `json:"calendar,omitempty"`
}

// AddTo adds the instance to an archive, in a folder named by its hash.
func (in Instance) AddTo(archive *zip.Writer) error {
	comment, err := json.Marshal(about{in.Problem, in.File != "", in.CostDecimals, in.Calendar})
	if err != nil {
		return err
	}
	hash, name := in.Hash(), in.File
	if name == "" {
		name = "instance.bin"
	}
	w, err := archive.CreateHeader(&zip.FileHeader{Name: hex.EncodeToString(hash[:]) + "/" + name, Comment: string(comment), Method: zip.Deflate})
	if err == nil {
		_, err = w.Write(in.Data)
	}
	return err
}

// Archive holds a directory's instances from files.
type Archive struct {
	reader *zip.ReadCloser
	// Members is indexed by hash.
	Members map[string]*zip.File
}

// OpenArchive returns an empty one if the directory has none.
func OpenArchive(dir string) (*Archive, error) {
	name := filepath.Join(dir, layout.Instances)
	a := &Archive{Members: map[string]*zip.File{}}
	var err error
	if a.reader, err = zip.OpenReader(name); errors.Is(err, fs.ErrNotExist) {
		return a, nil
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w; delete it, and 'schedbench run' stores the config's instances again", name, err)
	}
	for _, member := range a.reader.File {
		hash, _, _ := strings.Cut(member.Name, "/")
		a.Members[hash] = member
	}
	return a, nil
}

// Close may be called twice.
func (a *Archive) Close() {
	if a.reader != nil {
		_ = a.reader.Close()
	}
}

func readMember(member *zip.File) (Instance, error) {
	var a about
	if err := json.Unmarshal([]byte(member.Comment), &a); err != nil {
		return Instance{}, err
	}
	r, err := member.Open()
	if err != nil {
		return Instance{}, err
	}
	defer func() { _ = r.Close() }()
	in := Instance{Problem: a.Problem}
	if in.Data, err = io.ReadAll(io.LimitReader(r, textfile.MaxFileSize)); err != nil {
		return Instance{}, err
	}
	if a.Own {
		in.File, in.CostDecimals = filepath.Base(path.Base(member.Name)), a.Decimals
		return in, nil
	}
	if in.Item, err = canon.Decode(in.Data); err != nil {
		return Instance{}, err
	}
	in.Calendar = a.Calendar
	return in, in.Instance.Validate()
}

// ErrNoInstance says that a directory neither stores an instance nor can generate it.
var ErrNoInstance = errors.New("the directory has no instance of that hash")

// Instances finds a directory's instances by their hashes.
type Instances struct {
	*Archive
	generated []instance.Series
	// made places the generated instances, as far as next.
	made map[canon.Hash]place
	next place
}

type place struct{ series, index int32 }

// OpenInstances takes what the config of the directory's manifest generates.
func OpenInstances(dir string, generated []instance.Series) (*Instances, error) {
	archive, err := OpenArchive(dir)
	return &Instances{Archive: archive, generated: generated, made: map[canon.Hash]place{}}, err
}

// Find returns only an instance whose content has that hash.
func (all *Instances) Find(hash string) (Instance, error) {
	var want canon.Hash
	if decoded, err := hex.DecodeString(hash); err != nil || copy(want[:], decoded) != len(want) {
		return Instance{}, ErrNoInstance
	}
	if member := all.Members[hash]; member != nil {
		in, err := readMember(member)
		if err == nil && in.Hash() != want {
			err = errors.New("its content has another hash")
		}
		if err != nil {
			return Instance{}, fmt.Errorf("%s: %s is damaged: %w", layout.Instances, member.Name, err)
		}
		return in, nil
	}
	if at, ok := all.made[want]; ok {
		return all.generate(at)
	}
	for int(all.next.series) < len(all.generated) {
		at := all.next
		if int(at.index) >= all.generated[at.series].Count {
			all.next = place{series: at.series + 1}
			continue
		}
		in, err := all.generate(at)
		if err != nil {
			return Instance{}, err
		}
		all.next.index++
		hash := in.Hash()
		all.made[hash] = at
		if hash == want {
			return in, nil
		}
	}
	return Instance{}, ErrNoInstance
}

func (all *Instances) generate(at place) (Instance, error) {
	item, err := all.generated[at.series].Instance(int(at.index))
	if err != nil {
		return Instance{}, err
	}
	return Encode(item), nil
}
