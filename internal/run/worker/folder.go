package worker

import (
	"cmp"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/schedbench/schedbench/internal/input/config"
)

// folder holds the files of one start of a program, and nothing of any other.
type folder struct {
	root string
	// dir is empty at the start, and the file solution does not exist.
	instance, solution, dir string
}

func (s *server) newFolder(instanceName, solutionName string) (folder, error) {
	root, err := os.MkdirTemp(s.scratch, "run-")
	if err != nil {
		return folder{}, err
	}
	in, dir := filepath.Join(root, "in"), filepath.Join(root, "dir")
	f := folder{root: root, instance: filepath.Join(in, instanceName), solution: filepath.Join(root, solutionName), dir: dir}
	return f, cmp.Or(os.Mkdir(in, 0o777), os.Mkdir(dir, 0o777))
}

// fileName keeps the name of a user's file, unless the path goes into a longer argument.
func fileName(name string, command []string) string {
	const placeholder = "{" + config.PlaceInstance + "}"
	embeds := func(arg string) bool { return arg != placeholder && strings.Contains(arg, placeholder) }
	if slices.ContainsFunc(command, embeds) {
		return special.ReplaceAllString(name, "_")
	}
	return name
}

func (f folder) remove() { _ = os.RemoveAll(f.root) } // the rest goes with the worker

// process fills in the placeholders of a command and its environment.
func (f folder) process(command []string, env, values map[string]string) *process {
	p := &process{env: []string{"TMPDIR=" + f.dir, "TMP=" + f.dir}}
	values[config.PlaceInstance], values[config.PlaceSolution] = f.instance, f.solution
	for _, arg := range command {
		p.args = append(p.args, config.Fill(arg, values))
	}
	for name, value := range env {
		p.env = append(p.env, name+"="+config.Fill(value, values))
	}
	return p
}

func (f folder) solver(job Job) *process {
	s := &job.Solver
	values := map[string]string{
		config.PlaceEps:       strconv.FormatFloat(s.Eps, 'f', -1, 64),
		config.PlaceTimeLimit: strconv.FormatFloat(s.Limits.Time.Seconds(), 'f', -1, 64),
		config.PlaceWorkLimit: strconv.FormatFloat(s.Limits.Work, 'f', -1, 64),
		config.PlaceSeed:      strconv.FormatUint(job.Seed, 10),
		config.PlaceRepeat:    strconv.Itoa(job.Repeat),
		config.PlaceThreads:   strconv.Itoa(max(s.Threads, 1)),
		config.PlaceDir:       f.dir,
	}
	maps.Copy(values, s.Params)
	p := f.process(s.Command, s.Env, values)
	p.dir, p.limits, p.ownClock = job.Dir, s.Limits, s.Uses(config.PlaceTimeLimit)
	if p.okExit = s.OKExit; s.Stdin {
		p.stdin = f.instance
	}
	return p
}
