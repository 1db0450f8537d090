// Package sets names the public benchmark sets that may be downloaded, finds their
// files on disk, and fetches them. It is the only package that uses the network.
package sets

import (
	_ "embed"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/problems"
)

// Origin is a commit of a GitHub repository. It is pinned, so the checksums hold.
type Origin struct {
	Repository, Commit string
	// Licensed says that the data is under the MIT licence. Otherwise none is stated for it.
	Licensed bool
}

// Address returns the URL below which the files have their paths.
func (o Origin) Address() string {
	return "https://raw.githubusercontent.com/" + o.Repository + "/" + o.Commit
}

var (
	cicirello = Origin{"cicirello/scheduling-benchmarks", "e7b6158e4689d80535ae438bf7b8a38d93c07f58", true}
	tsptw     = Origin{"xgillard/tsptw", "6937bd156650d48c3811cf42f5014c09c457741d", false}
	tsplib    = Origin{"pdrozdowski/TSPLib.Net", "5cb1449963fa56176c062ff806eb831dcbc07c54", false}
	oas       = Origin{"worldstar/OAS_SingleMachineCPLEX", "cc39d90339038fedc2881ddeecf688ed31223e2e", false}
	masclib   = Origin{"alexmarinho/IG", "d69c31462c6dfc9ebd632b36b0f1e6900de34805", false}
	airland   = Origin{"brunomfernandes45/aircraft-landings-scheduling", "21adc8007e3bb7ba49dd07088a336a833f7933c3", true}
)

// fileList has a line of path, size and SHA-256 for each file at its Origin.
//
//go:embed files.txt
var fileList string

// File is one file of a set.
type File struct {
	// Path is below a mirror's address, and below the data folder.
	Path   string
	Size   int64
	SHA256 string
}

// Set is published instances that are compared as one group.
type Set struct {
	// Collection names this set together with its siblings.
	Name, Collection string
	Problem          problems.Kind
	// Jobs is 0 if the instances differ in size.
	Jobs, Instances int
	Origin          Origin
	Files           []File
}

func all() (sets []Set) {
	for _, n := range []int{40, 50, 100} {
		sets = append(sets, Set{fmt.Sprint("orlib-wt", n), "orlib-wt", problems.KindWeightedTardiness, n, 125, cicirello, filesFrom(fmt.Sprintf("wt/wt%d.", n))})
	}
	for _, n := range []int{10, 20, 50, 100, 200, 500, 1000} {
		sets = append(sets, Set{fmt.Sprint("orlib-sch", n), "orlib-sch", problems.KindEarlinessTardiness, n, 40, cicirello, filesFrom(fmt.Sprintf("common-due-date/sch%d.", n))})
	}
	fileEach := func(name, collection string, problem problems.Kind, origin Origin, folder string) Set {
		files := filesFrom(folder)
		return Set{name, collection, problem, 0, len(files), origin, files}
	}
	return append(sets,
		Set{"wtsds", "wtsds", problems.KindWeightedTardiness, 60, 120, cicirello, filesFrom("wtsds/")},
		fileEach("tsptw-afg", "tsptw", problems.KindTotalCost, tsptw, "tests/resources/AFG/"),
		fileEach("tsptw-dumas", "tsptw", problems.KindTotalCost, tsptw, "tests/resources/Dumas/"),
		fileEach("tsptw-gendreau", "tsptw", problems.KindTotalCost, tsptw, "tests/resources/GendreauDumasExtended/"),
		fileEach("sop", "sop", problems.KindTotalCost, tsplib, "TSPLIB95/sop/"),
		fileEach("atsp", "atsp", problems.KindTotalCost, tsplib, "TSPLIB95/atsp/"),
		fileEach("oas", "oas", problems.KindTotalCost, oas, "SingleMachineOAS/"),
		fileEach("masclib", "masclib", problems.KindTotalCost, masclib, "masclib/"),
		fileEach("airland", "airland", problems.KindEarlinessTardiness, airland, "src/data/"),
	)
}

// Stored returns where the folder has the published files that match a pattern of
// the form "SET/NAME", such as "orlib/wt*.txt". SET may stop before a hyphen.
func Stored(folder, pattern string) (places []string) {
	wanted, name := path.Dir(pattern), path.Base(pattern)
	for _, set := range all() {
		family, _, _ := strings.Cut(set.Name, "-")
		if !matches(wanted, set.Name) && !matches(wanted, family) {
			continue
		}
		for _, file := range set.Files {
			if matches(name, path.Base(file.Path)) && file.Present(folder) {
				places = append(places, file.Locate(folder))
			}
		}
	}
	slices.Sort(places)
	return places
}

func matches(pattern, name string) bool {
	matched, err := path.Match(pattern, name)
	return err == nil && matched
}

func filesFrom(prefix string) (files []File) {
	for line := range strings.Lines(fileList) {
		if strings.HasPrefix(line, prefix) {
			words := strings.Fields(line)
			size, _ := strconv.ParseInt(words[1], 10, 64) // a test reads every line
			files = append(files, File{words[0], size, words[2]})
		}
	}
	return files
}

// Names lists what Find takes.
func Names() (names []string) {
	for _, s := range all() {
		names = append(names, s.Collection, s.Name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Find returns the set of that name, or all those of a collection.
func Find(name string) ([]Set, error) {
	found := slices.DeleteFunc(all(), func(s Set) bool { return s.Name != name && s.Collection != name })
	if len(found) == 0 {
		return nil, message.Unknown("set", name, Names())
	}
	return found, nil
}

// Folder returns the given data folder, or for "" the one in the user's cache.
func Folder(given string) (string, error) {
	if given != "" {
		return given, nil
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", fmt.Errorf("there is no cache folder for the public sets, so give --data: %w", err)
	}
	return filepath.Join(cache, "schedbench"), nil
}

// Locate returns where the file is, or "": where Fetch puts it, or else under its
// name in the folder or in one directly below.
func (f File) Locate(folder string) string {
	name := path.Base(f.Path)
	places := []string{f.target(folder), filepath.Join(folder, name)}
	below, _ := os.ReadDir(folder) // what cannot be listed holds no file for us
	for _, entry := range below {
		places = append(places, filepath.Join(folder, entry.Name(), name))
	}
	for _, place := range places {
		if info, err := os.Stat(place); err == nil && info.Mode().IsRegular() {
			return place
		}
	}
	return ""
}

func (f File) target(folder string) string { return filepath.Join(folder, filepath.FromSlash(f.Path)) }
